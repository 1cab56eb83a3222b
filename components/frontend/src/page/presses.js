// Sends what the user presses, in order.
// A key means what it would on the page that the presses before it lead to, where its button may
// have another target, or be enabled at last. So it waits while the screen is behind.

import { findAll } from "./dom.js";

/** @import { Call } from "../commands.js" */

/**
 * Whoever answers calls: the server, or the frames of an exported page.
 * @typedef {object} Responder
 * @property {(call: Call, options?: {stop?: boolean}) => void} send
 * @property {boolean} isBehind The screen has yet to show what was pressed.
 * @property {boolean} isOpening A link or a kept run is being opened, and goes first.
 * @property {boolean} isCutOff No press can have any effect.
 */

/** @type {Responder} */
let responder;
/** @type {({key: string} | {call: Call})[]} Keys, and the clicks that came after them. */
const waiting = [];

/** @param {Responder} chosen */
export function sendPressesTo(chosen) {
  responder = chosen;
}

/** @type {(control: HTMLElement) => Call} */
export const callOf = (control) => JSON.parse(control.dataset.do ?? "");

/** A clicker sends these keys. Where there are no marks or pages to turn, they step. */
const CLICKER = new Map([
  ["pageup", "arrowleft"],
  ["pagedown", "arrowright"],
]);

/**
 * Finds the button that has this key as its shortcut.
 * @param {string} key The key's name, in lower case.
 */
export function buttonFor(key) {
  const buttons = findAll(document, ".pocdcl [aria-keyshortcuts]");
  /** @param {string | undefined} name */
  const withKey = (name) =>
    buttons.find((button) => button.getAttribute("aria-keyshortcuts")?.toLowerCase() === name);
  return withKey(key) ?? withKey(CLICKER.get(key));
}

/** @param {Call} call */
export function sendInTurn(call) {
  if (responder.isCutOff) return;
  if (waiting.length || responder.isOpening) waiting.push({ call });
  else responder.send(call);
}

/**
 * Sends a call that takes the place of the job at hand, and of all presses that wait.
 * @param {Call} call
 */
export function sendStop(call) {
  waiting.length = 0;
  if (!responder.isCutOff) responder.send(call, { stop: true });
}

/**
 * Sends a call that stops a long job, unless that job is the opening of the run.
 * @param {Call} call
 */
export function sendInterrupting(call) {
  if (document.getElementById("progress") && !responder.isOpening) sendStop(call);
  else sendInTurn(call);
}

/** @type {(key: string, isHeld: boolean) => void} */
export function pressKey(key, isHeld) {
  // A key that is held down must not pile up more presses than the page shows.
  if (isHeld && waiting.length) return;
  waiting.push({ key });
  sendWaitingPresses();
}

export function sendWaitingPresses() {
  if (responder.isCutOff) waiting.length = 0;
  const buttons = waiting.map((press) => ("key" in press ? buttonFor(press.key) : undefined));
  const stop = buttons.find((button) => button?.matches("[data-stops]"));
  if (stop) return sendStop(callOf(stop));
  while (waiting.length && !responder.isBehind && !responder.isOpening) {
    const [press] = waiting.splice(0, 1);
    const button = "key" in press ? buttonFor(press.key) : undefined;
    if ("call" in press) responder.send(press.call);
    else if (button?.matches("[data-do]:not(:disabled)")) responder.send(callOf(button));
  }
}
