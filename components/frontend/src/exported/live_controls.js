// Takes out of a frame what needs the server. frames/controls.py follows what remains.

import { findAll } from "../page/dom.js";
import { callOf } from "../page/presses.js";

/** @import { Call } from "../commands.js" */

const FIELDS = "input, select, textarea";

/** @type {(frame: ParentNode, kindOf: (call: Call) => string | undefined) => void} */
export function removeLiveControls(frame, kindOf) {
  findAll(frame, "[data-live]").forEach(remove);
  for (const control of findAll(frame, "[data-do]")) {
    if (worksWithoutServer(control, kindOf(callOf(control)))) continue;
    if (control.matches(`button, form, ${FIELDS}`)) remove(control);
    // A row or a mark that also says something stays, but no longer takes a click.
    else makePlain(control);
  }
}

/** @type {(control: Element, kind: string | undefined) => boolean} */
function worksWithoutServer(control, kind) {
  if (control.matches("form:not([data-answers])")) return false;
  const takesTyping = control.matches("input:not([type=checkbox], [type=radio])");
  return takesTyping ? kind === "jump" : !!kind;
}

/** @param {HTMLElement} control */
function makePlain(control) {
  delete control.dataset.do;
  if (!control.dataset.key) control.removeAttribute("tabindex");
}

/**
 * Removes a control, with the label around a field and any group that this leaves empty.
 * @param {Element} element
 */
function remove(element) {
  let whole = (element.matches(FIELDS) && element.closest("label")) || element;
  while (whole.parentElement?.childNodes.length === 1 && !whole.parentElement.matches("td, th")) {
    whole = whole.parentElement;
  }
  whole.remove();
}
