// Closes an open menu or panel when the user clicks beside it.

import { closest, find, findAll, root } from "./dom.js";
import { callOf, sendInTurn } from "./presses.js";

export function closeDropDownsOnClick() {
  window.addEventListener("click", closeOtherMenus);
  // The panel closes before the click's own call, whose message a later call would clear away.
  root.addEventListener("click", closeOtherPanel, true);
}

/** @param {Event} click */
function closeOtherMenus(click) {
  const pressed = closest(click, "summary")?.parentElement;
  for (const menu of findAll(root, "details.menu[open]")) {
    if (menu !== pressed) menu.removeAttribute("open");
  }
}

/**
 * Closes the open panel at a click outside it. The server draws it (see toolbar.py), so it is told.
 * @param {Event} click
 */
function closeOtherPanel(click) {
  const opener = find(root, ".drop-down > [aria-expanded=true]");
  if (opener && !closest(click, ".drop-down, .toast")) sendInTurn(callOf(opener));
}
