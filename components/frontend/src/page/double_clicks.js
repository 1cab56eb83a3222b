// Makes a double click count as one click. After the first, the page has changed, so the second
// would press whatever has moved under the pointer: the next Remove, or the next page's Skip.

import { closest } from "./dom.js";

// The buttons that people press several times in a row on purpose, such as Step.
const REPEATABLE = ".controls .joined > button, [data-repeats]";
// These have their own meaning for a second click or tap.
const EXEMPT = "input, select, textarea, label, summary, .graph";
// Someone who goes on clicking means it. One click then counts in each stretch of this length.
const PAUSE_MS = 500;

export function ignoreSecondClicks() {
  let counted = { time: 0, isRepeatable: false };
  /** @param {MouseEvent} click A click's `detail` is its number in a quick series on one spot. */
  const filter = (click) => {
    if (!closest(click, ".pocdcl") || closest(click, EXEMPT)) return;
    const isRepeatable = !!closest(click, REPEATABLE);
    const isSoon = click.timeStamp - counted.time < PAUSE_MS;
    const isEcho = click.detail === 2 || (click.detail > 2 && isSoon);
    // The first tap on a candidate only previews it, so the second is needed to choose it.
    const isTap = /** @type {PointerEvent} */ (click).pointerType === "touch";
    const confirms = isTap && !!closest(click, ".previewed");
    if (isEcho && !confirms && !(isRepeatable && counted.isRepeatable)) {
      click.preventDefault();
      click.stopImmediatePropagation();
    } else counted = { time: click.timeStamp, isRepeatable };
  };
  window.addEventListener("click", filter, true);
}
