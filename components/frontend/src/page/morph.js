// Changes the page into new HTML in place, so that focus, typing, scrolling and graphs survive.

const FIELDS = "input, select";
/** @type {WeakMap<Element, (fresh: HTMLElement) => void>} */
const owners = new WeakMap();
/** @type {Map<string, DocumentFragment>} */
let parsedAhead = new Map();

/**
 * Lets a script own an element. `morph` then hands its new HTML to `update`, and changes nothing.
 * @type {(element: Element, update: (fresh: HTMLElement) => void) => void}
 */
export function leaveToOwner(element, update) {
  owners.set(element, update);
}

/** @type {(element: Element, html: string, prepare?: (fresh: ParentNode) => void) => void} */
export function morph(element, html, prepare) {
  const fresh = parsedAhead.get(html) ?? parse(html);
  parsedAhead.delete(html); // Morphing takes nodes out of it.
  prepare?.(fresh);
  morphChildren(element, fresh);
}

/**
 * Parses HTML that `morph` is likely to be given next, and forgets any that was parsed before.
 * @param {string[]} likely
 */
export function parseAhead(likely) {
  parsedAhead = new Map(likely.map((html) => [html, parsedAhead.get(html) ?? parse(html)]));
}

/** @param {string} html */
function parse(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}

/**
 * The server leaves one part empty. What a script has put there stays, and so does its scrolling.
 * @type {(element: Element, html: string, selector: string) => void}
 */
export function morphAround(element, html, selector) {
  const filled = element.querySelector(selector);
  const children = [...(filled?.children ?? [])];
  morph(element, html);
  if (filled?.isConnected) filled.replaceChildren(...children);
}

/** @param {Node} node */
const idOf = (node) => /** @type {Element} */ (node).id;

/** @type {(old: Node, fresh: Node) => boolean} */
const isSameThing = (old, fresh) => old.nodeName === fresh.nodeName && idOf(old) === idOf(fresh);

/** @type {(parent: Node, freshParent: Node) => void} */
export function morphChildren(parent, freshParent) {
  let old = parent.firstChild;
  for (const fresh of [...freshParent.childNodes]) {
    let match = old;
    while (idOf(fresh) && match && !isSameThing(match, fresh)) match = match.nextSibling;
    if (!match || !isSameThing(match, fresh)) {
      parent.insertBefore(fresh, old);
      continue;
    }
    removeFrom(old, match);
    if (match instanceof Element) morphElement(match, /** @type {Element} */ (fresh));
    else if (match.nodeValue !== fresh.nodeValue) match.nodeValue = fresh.nodeValue;
    old = match.nextSibling;
  }
  removeFrom(old, null);
}

/** @type {(node: ChildNode | null, end: Node | null) => void} */
function removeFrom(node, end) {
  while (node && node !== end) {
    const next = node.nextSibling;
    node.remove();
    node = next;
  }
}

/** @type {(old: Element, fresh: Element) => void} */
function morphElement(old, fresh) {
  const update = owners.get(old);
  if (update) return update(/** @type {HTMLElement} */ (fresh));
  // Whether a menu or a fold is open is up to the user, and a step that arrives must not close it.
  if (old.matches("details.menu, details.fold")) {
    fresh.toggleAttribute("open", old.hasAttribute("open"));
  }
  if (old.matches(FIELDS)) {
    return morphField(
      /** @type {HTMLInputElement} */ (old),
      /** @type {HTMLInputElement} */ (fresh),
    );
  }
  // Most of a page is the same after a step. A field's value is no attribute, so it is looked at.
  if (old.isEqualNode(fresh) && !old.querySelector(FIELDS)) return;
  copyAttributes(old, fresh);
  morphChildren(old, fresh);
}

/** @type {(old: HTMLInputElement, fresh: HTMLInputElement) => void} A menu goes the same way. */
function morphField(old, fresh) {
  const changed = old.getAttribute("value") !== fresh.getAttribute("value");
  const { value, checked } = fresh;
  copyAttributes(old, fresh);
  morphChildren(old, fresh);
  // A field that sends each change shows the server's value; one in a form is the user's own.
  if (!(old.dataset.do || changed) || old.matches(".in-use")) return;
  const isTyping = old === document.activeElement && old.type === "text" && !changed;
  if (!isTyping) Object.assign(old, old.type === "checkbox" ? { checked } : { value });
}

/** @type {(old: Element, fresh: Element) => void} */
export function copyAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    const holdsFocus = name === "tabindex" && old === document.activeElement; // See focus.js.
    if (!fresh.hasAttribute(name) && !holdsFocus) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}
