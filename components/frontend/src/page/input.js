// The one input layer. It turns clicks, keys and fields into the calls that `data-do` attributes
// name: in the page, the sidebar and the editor alike.

import { select } from "../commands.js";
import { closest, findAll, part } from "./dom.js";
import { buttonFor, callOf, pressKey, sendInterrupting, sendInTurn, sendStop } from "./presses.js";

/** @import { Call } from "../commands.js" */

// These send their named fields as one JSON object, with Submit and with each of their buttons.
const FORMS_BY_NAME = ".pocdcl.sidebar form, .pocdcl.editor form";
const TAKES_KEYS = "input:not([type=checkbox]), select, textarea, [role=tab], [role=slider]";
const HAS_OWN_ENTER = "button, a, summary, input, select, form";

/** @type {Map<string, (control: HTMLElement) => unknown>} */
const actions = new Map([["[data-copy]", copyLink]]);
let usesPointer = false;

/**
 * Gives a job to the controls that need no server. It takes the place of any call of theirs.
 * @type {(selector: string, action: (control: HTMLElement) => unknown) => void}
 */
export function onPress(selector, action) {
  actions.set(selector, action);
}

export function listen() {
  document.addEventListener("pointerdown", () => (usesPointer = true), true);
  document.addEventListener("click", onClick);
  document.addEventListener("input", onInput);
  document.addEventListener("change", onChange);
  document.addEventListener("submit", onSubmit);
  window.addEventListener("keydown", onKey, true);
}

/** @param {Event} event */
function onClick(event) {
  // A click on a field is none on the row around it, and a graph has its own ways.
  const passive = "form, input, select, textarea, label, .graph";
  const control = closest(event, ["[data-do], [data-key]", passive, ...actions.keys()].join());
  if (!control?.closest(".pocdcl")) return;
  for (const [selector, action] of actions) {
    if (control.matches(selector)) return void action(control);
  }
  if (control.matches(passive)) return;
  // What the mouse has pressed must not go on taking the arrow keys.
  if (usesPointer && control.matches(".sidebar *, [tabindex]")) control.blur();
  const form = /** @type {HTMLFormElement | null} */ (control.closest(FORMS_BY_NAME));
  if (!control.dataset.do) send(control, select(control.dataset.key ?? ""));
  else if (form) sendFields(form, callOf(control));
  else send(control, callOf(control));
  focusFieldOf(control);
}

/**
 * Focuses the field in which to go on typing, if the control names one, as Mark does.
 * @param {HTMLElement} control
 */
function focusFieldOf(control) {
  const field = document.getElementById(control.dataset.focuses ?? "");
  if (!(field instanceof HTMLInputElement)) return;
  field.focus();
  field.select();
}

/** @param {Event} event */
function onInput(event) {
  closest(event, ".pocdcl [type=range]")?.classList.add("in-use"); // See morph.js.
}

/** @param {Event} event */
function onChange(event) {
  const field = closest(event, ".pocdcl :is(input, select)");
  field?.classList.remove("in-use");
  if (!field?.dataset.do) return;
  if (usesPointer && field.matches("select, [type=range], .sidebar *")) field.blur();
  send(field, [...callOf(field), valueOf(field)]);
}

/** @param {Event} event */
function onSubmit(event) {
  const form = closest(event, ".pocdcl form");
  if (!(form instanceof HTMLFormElement)) return;
  event.preventDefault();
  if (form.matches(FORMS_BY_NAME)) return sendFields(form, callOf(form));
  const values = form.matches("[data-answers]")
    ? [tickedAnswers(form)]
    : findAll(form, "input, select").map(valueOf);
  send(form, [...callOf(form), ...values]);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target } = event;
  if (!event.key || !(target instanceof Element)) return; // Autofill sends such events.
  usesPointer = false;
  const key = nameOfKey(event);
  if (target.matches(".pocdcl [role=tab]")) return moveAmongTabs(target, key);
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (target instanceof HTMLInputElement && leavesCaption(target, key)) {
    target.blur(); // This sends what was typed, before the key has any other effect.
    if (["enter", "escape"].includes(key)) return event.preventDefault();
  } else if (isTakenBy(target, key)) return;
  const isControl = target.matches(".pocdcl :is([data-do], [data-key])");
  if (["enter", " "].includes(key) && isControl && !target.matches(HAS_OWN_ENTER)) {
    event.preventDefault();
    return void target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  }
  const button = buttonFor(key);
  if (button) {
    event.preventDefault();
    event.stopPropagation(); // Streamlit has shortcuts of its own.
  }
  if (button && !button.dataset.do) button.click();
  else pressKey(key, event.repeat);
  if (button) focusFieldOf(button);
}

/**
 * Tells whether a key leaves the caption's field. The arrow keys do so while it is empty.
 * @type {(field: HTMLInputElement, key: string) => boolean}
 */
function leavesCaption(field, key) {
  const isArrow = ["arrowleft", "arrowright"].includes(key);
  const ends = ["enter", "escape", "pageup", "pagedown"].includes(key);
  return field.id === "caption" && (ends || (isArrow && !field.value));
}

/**
 * Returns the name by which a shortcut knows a key.
 * On a layout with other letters, such as Cyrillic, a key stands for its place on the keyboard.
 * @param {KeyboardEvent} event
 */
function nameOfKey({ key, code, shiftKey }) {
  const isOtherLetter = /^\P{ASCII}$/u.test(key) && code.startsWith("Key");
  const isDigit = code.startsWith("Digit") && !shiftKey;
  return (isOtherLetter || isDigit ? code.slice(-1) : key).toLowerCase();
}

/**
 * Tells whether a key belongs to a focused field or to what covers the page, and is no shortcut.
 * @type {(focused: Element, key: string) => boolean}
 */
function isTakenBy(focused, key) {
  const turnsPage = key.startsWith("page") && focused.matches(".page :is(input, select)");
  if (focused.closest(TAKES_KEYS) && !turnsPage) return true;
  if (document.querySelector("dialog[open]")) return true;
  const knowsPopovers = CSS.supports("selector(:popover-open)");
  return key !== "?" && knowsPopovers && !!document.querySelector(":popover-open");
}

/** @type {(tab: Element, key: string) => void} */
function moveAmongTabs(tab, key) {
  const next = { arrowleft: tab.previousElementSibling, arrowright: tab.nextElementSibling }[key];
  if (!(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
}

/** @type {(control: Element, call: Call) => void} */
function send(control, call) {
  if (control.matches("[data-stops]")) sendStop(call);
  else if (control.closest(".sidebar")) sendInterrupting(call);
  else sendInTurn(call);
}

/**
 * Sends a call with the form's fields added. The form hears the event "sending" first.
 * @type {(form: HTMLFormElement, call: Call) => void}
 */
export function sendFields(form, call) {
  form.dispatchEvent(new Event("sending", { bubbles: true }));
  send(form, [...call, JSON.stringify(fieldsOf(form))]);
}

/** @type {(form: HTMLFormElement) => Record<string, string>} */
export function fieldsOf(form) {
  const fields = findAll(form, "[name]:not([type=radio]:not(:checked))");
  return Object.fromEntries(
    fields.map((field) => [field.getAttribute("name"), String(valueOf(field))]),
  );
}

/** @param {HTMLFormElement} form */
function tickedAnswers(form) {
  const ticked = findAll(form, "[name=answer]:checked");
  return ticked.map((box) => box.getAttribute("value")).join("\n");
}

/** @param {HTMLElement} field */
function valueOf(field) {
  const { type, checked, value } = /** @type {HTMLInputElement} */ (field);
  return type === "checkbox" ? checked : value;
}

/** @param {HTMLElement} button */
async function copyLink(button) {
  const { href } = /** @type {HTMLAnchorElement} */ (part(document, `#${button.dataset.copy}`));
  try {
    await navigator.clipboard.writeText(href);
    button.textContent = "Copied";
  } catch {
    prompt("The link:", href); // Browsers keep the clipboard from plain HTTP.
  }
}
