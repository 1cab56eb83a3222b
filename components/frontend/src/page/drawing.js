// Draws a frame, and keeps the user's place in it: the focus, and what a panel has scrolled to.

import { find, findAll, root } from "./dom.js";
import { morph } from "./morph.js";

/** @typedef {{html: string, lit: string[]}} Frame `lit` has the keys to highlight. */

/** @type {(frame: Frame, prepare?: (fresh: ParentNode) => void) => void} */
export function draw(frame, prepare) {
  const focused = root.contains(document.activeElement) ? document.activeElement : null;
  const asked = find(root, ".question");
  const hadWhy = find(root, ".why .narration");
  morph(root, frame.html, prepare);
  const lit = new Set(frame.lit);
  for (const element of findAll(root, "[data-key]")) {
    element.classList.toggle("lit", lit.has(element.dataset.key ?? ""));
  }
  if (focused) nextFocus(focused, asked)?.focus({ preventScroll: true });
  // On a phone, the button that opens Why is far below the sentence that answers it.
  if (!hadWhy) find(root, ".why .narration")?.scrollIntoView({ block: "end" });
  root.dispatchEvent(new Event("drawn"));
  requestAnimationFrame(scrollToWhatMatters);
}

/**
 * Where the keyboard goes on, if there is a new question or the focused control is gone.
 * @type {(focused: Element, askedBefore: Element | null) => HTMLElement | null}
 */
function nextFocus(focused, askedBefore) {
  const asked = find(root, ".question");
  if (asked && asked !== askedBefore) return find(asked, "input:enabled");
  const answered = focused.matches(".question :disabled");
  if (focused.isConnected && !answered) return null;
  return (asked && find(asked, "[data-focus]")) ?? find(root, "[data-focus]:enabled");
}

function scrollToWhatMatters() {
  for (const element of findAll(root, "[data-follow]")) element.scrollTop = element.scrollHeight;
  for (const cursor of findAll(root, "[data-cursor]")) {
    const list = cursor.closest(".scrolls");
    if (!list) continue;
    const [inner, outer] = [cursor.getBoundingClientRect(), list.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      list.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
    }
  }
}
