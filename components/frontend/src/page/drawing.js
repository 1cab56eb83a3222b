// Draws a frame, and keeps the user's place in it: the focus, and what a panel has scrolled to.

import { find, findAll, root } from "./dom.js";
import { morph } from "./morph.js";

/** @typedef {{html: string, lit: string[]}} Frame `lit` has the keys to highlight. */

/** @type {(frame: Frame, prepare?: (fresh: ParentNode) => void) => void} */
export function draw(frame, prepare) {
  const focused = root.contains(document.activeElement) ? document.activeElement : null;
  const view = focused?.closest("[data-view], #what-if") ?? null;
  const asked = find(root, ".question");
  const hadWhy = find(root, ".why .narration");
  morph(root, frame.html, prepare);
  const lit = new Set(frame.lit);
  for (const element of findAll(root, "[data-key]")) {
    element.classList.toggle("lit", lit.has(element.dataset.key ?? ""));
  }
  if (focused) nextFocus(focused, view, asked)?.focus({ preventScroll: true });
  // On a phone, the button that opens Why is far below the sentence that answers it.
  if (!hadWhy) find(root, ".why .narration")?.scrollIntoView({ block: "end" });
  root.dispatchEvent(new Event("drawn"));
}

/**
 * Returns the element to focus, if there is a new question or the focused control is gone.
 * @param {Element} focused What had the focus before this frame,
 * @param {Element | null} view the view that held it,
 * @param {Element | null} askedBefore and the question that was open.
 */
function nextFocus(focused, view, askedBefore) {
  const asked = find(root, ".question");
  if (asked && asked !== askedBefore) return find(asked, "input:enabled");
  const isSpent = focused.matches(":is(.question, [data-view]) :disabled");
  if (focused.isConnected && !isSpent) return null;
  // The view itself takes it, and not its next button, which a second Enter would press unseen.
  if (view instanceof HTMLElement && view.isConnected) return focusable(view);
  const wayOn = (asked && find(asked, "[data-focus]")) ?? find(root, "[data-focus]:enabled");
  return wayOn ?? focusable(find(root, "#page"));
}

/**
 * Lets a script focus the element, while Tab still passes it by.
 * @param {HTMLElement | null} element
 */
function focusable(element) {
  if (element && !element.hasAttribute("tabindex")) element.tabIndex = -1;
  return element;
}

/** Keeps the lists' cursors in view, after each frame and when the page changes its size. */
export function keepCursorsInView() {
  // Two frames later, the clauses have been fitted to their panel (see clause_fit.js).
  const soon = () => requestAnimationFrame(() => requestAnimationFrame(scrollToWhatMatters));
  root.addEventListener("drawn", soon);
  new ResizeObserver(soon).observe(root);
}

function scrollToWhatMatters() {
  for (const element of findAll(root, "[data-follow]")) element.scrollTop = element.scrollHeight;
  for (const cursor of findAll(root, "[data-cursor]")) {
    const list = cursor.closest(".scrolls");
    if (!list) continue;
    const [inner, outer] = [cursor.getBoundingClientRect(), list.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      const zoom = outer.height / /** @type {HTMLElement} */ (list).offsetHeight;
      list.scrollTop += (inner.top - outer.top - (outer.height - inner.height) / 2) / zoom;
    }
  }
}
