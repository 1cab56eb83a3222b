// The element that every page is drawn in, and typed ways to make and find elements.

/** It dispatches "drawn" after each frame (see drawing.js). */
export const root = create("div", { className: "pocdcl surface" });

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} [properties]
 */
export function create(name, properties) {
  return Object.assign(document.createElement(name), properties);
}

/** @type {(parent: ParentNode, selector: string) => HTMLElement | null} */
export const find = (parent, selector) => parent.querySelector(selector);

/** @type {(parent: ParentNode, selector: string) => HTMLElement[]} */
export const findAll = (parent, selector) => Array.from(parent.querySelectorAll(selector));

/**
 * Finds an element that must be there.
 * @type {(parent: ParentNode, selector: string) => HTMLElement}
 */
export function part(parent, selector) {
  const found = find(parent, selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return found;
}

/** @type {(event: Event, selector: string) => HTMLElement | null} The target, or what holds it. */
export const closest = ({ target }, selector) =>
  target instanceof Element ? target.closest(selector) : null;

/** Where to put what floats over the page, so that it has the theme's font and colours. */
export const themedParent = () => find(document, ".stApp") ?? document.body;

/** @type {(id: string, className: string, text: string) => HTMLElement} */
export function toast(id, className, text) {
  const element = create("div", { id, className: `toast ${className}` });
  element.setAttribute("role", "alert");
  element.append(create("p", { textContent: text }));
  return element;
}
