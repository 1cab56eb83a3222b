// Present: hides all that surrounds the page, and scales the page to the screen.
// It needs no server, so an exported page has it too. The styles are in 9-presenting.css.

import { find, root } from "./dom.js";
import { onPress } from "./input.js";

const BUTTON = "[data-presents]";
// The page is laid out for the first size, and is magnified on a larger screen. Down to the second
// it rearranges itself. On a still smaller one it shrinks, unless that is a phone held upright.
const FULL = { width: 1366, height: 768 };
const LEAST = { width: 960, height: 540 };

let isWanted = false;

export function offerPresenting() {
  onPress(BUTTON, () => {
    isWanted = !isWanted;
    showAsWanted();
    magnify();
  });
  root.addEventListener("drawn", showAsWanted);
  window.addEventListener("resize", magnify);
}

/** Presents if that is wanted. A page without the button never does, as it has no way out. */
function showAsWanted() {
  document.documentElement.classList.toggle("presenting", isWanted && !!find(root, BUTTON));
}

function magnify() {
  const scaleOf = (/** @type {typeof FULL} */ { width, height }) =>
    Math.min(innerWidth / width, innerHeight / height);
  const least = innerWidth > innerHeight ? Math.min(scaleOf(LEAST), 1) : 1;
  root.style.setProperty("--magnification", String(Math.max(scaleOf(FULL), least)));
}
