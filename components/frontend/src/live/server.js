// The server as the page sees it. This shows each answer, keeps long jobs and Play going, and
// carries on after a break in the connection.

import { openWholeDelta } from "../graph/whole_delta.js";
import { create, root, themedParent, toast } from "../page/dom.js";
import { draw } from "../page/drawing.js";
import { parseAhead } from "../page/morph.js";
import { sendWaitingPresses } from "../page/presses.js";
import { VisitRecord } from "../storage/visit_record.js";
import { Channel } from "./channel.js";
import { FramesAhead } from "./frames_ahead.js";
import { transmit } from "./streamlit.js";

/** @import { Call } from "../commands.js" */
/** @import { Parcel } from "./channel.js" */

/**
 * @typedef {object} Answer As pages/serving.py makes it.
 * @property {string} visit
 * @property {number} serial
 * @property {unknown[]} acknowledged The id of the last batch.
 * @property {string} html
 * @property {string[]} lit
 * @property {boolean} busy A job goes on at the next batch.
 * @property {[call: string, milliseconds: number] | null} timed_command
 * @property {Parcel[]} outbox
 * @property {import("../storage/visit_record.js").SentRecord | null} record
 */

/**
 * @typedef {object} Ahead
 * @property {string} visit
 * @property {number} serial Of the answer that the frames follow.
 * @property {import("./frames_ahead.js").PackedFrame[]} frames
 */

const CUT_OFF = "Cut off from the server. The page carries on by itself once it is back.";
const SILENT = "Waiting for the server…";

export class Server {
  record = new VisitRecord((call) => this.send(call));
  isOpening = true;
  isCutOff = false;
  #channel = new Channel((batch, isRepeat) => this.#transmit(batch, isRepeat));
  #frames = new FramesAhead();
  #warning = create("div", { className: "pocdcl" });
  #visit = "";
  #serial = 0;
  #aheadSerial = 0;
  /** @type {"reading" | "sent" | null} Until it is restored, a new visit shows the wrong run. */
  #restoring = null;
  #isBusy = false;
  #timer = 0;

  get isBehind() {
    return this.#isBusy || this.#frames.lead < this.#channel.unconfirmedCalls.length;
  }

  /** @type {(call: Call, options?: {stop?: boolean}) => void} */
  send(call, options) {
    this.#channel.send(call, options);
    this.#showFurthestFrame();
  }

  /** @type {(answer: Answer, ahead?: Ahead) => void} Either may have been seen before. */
  update(answer, ahead) {
    if (answer.visit !== this.#visit) this.#startVisit(answer);
    if (this.#restoring === "sent" && this.#channel.awaits(answer.acknowledged)) {
      this.#restoring = null;
    }
    if (this.#restoring) return;
    if (answer.serial !== this.#serial) this.#takeAnswer(answer);
    const isCurrent = ahead?.visit === this.#visit && ahead.serial === this.#serial;
    if (!isCurrent || this.#aheadSerial === this.#serial) return;
    this.#aheadSerial = this.#serial;
    this.#frames.takeFrames(ahead.frames);
    this.#showFurthestFrame();
    sendWaitingPresses();
    // Parsing is a fifth of the time of a large step. Safari has no idle callbacks, and does without.
    window.requestIdleCallback?.(() => parseAhead(this.#frames.likeliestNext()));
  }

  /** Another tab may have changed the gradebook. A hidden one catches up when it is shown. */
  shareNews() {
    if (this.#visit && !this.#restoring && !document.hidden) this.record.shareNews();
  }

  /** @param {boolean} isConnected The page stays cut off until there is an answer. */
  noteConnection(isConnected) {
    if (isConnected) return this.#channel.repeat();
    this.isCutOff = true;
    root.ariaBusy = "true";
    this.#warn(CUT_OFF);
    // What the server has not confirmed may never happen.
    this.#frames.withdraw();
    this.#showFurthestFrame();
    sendWaitingPresses();
  }

  /** @type {(batch: object, isRepeat: boolean) => void} */
  #transmit(batch, isRepeat) {
    root.ariaBusy = "true";
    if (isRepeat && !this.isCutOff) this.#warn(SILENT);
    transmit({ ...batch, visit: this.#visit }, isRepeat);
  }

  /**
   * A reload, or a server that has forgotten us, starts a visit. The browser then restores its run.
   * @param {Answer} answer
   */
  async #startVisit({ visit }) {
    const [kept, isFirstVisit] = [this.record.kept(), !this.#visit];
    [this.#visit, this.#serial, this.#aheadSerial, this.isOpening] = [visit, 0, 0, true];
    this.#frames = new FramesAhead();
    this.#channel.reset();
    clearTimeout(this.#timer);
    this.record.gradebook.forgetWhatIsKnown();
    this.#restoring = kept && "reading";
    if (!kept) return this.record.shareNews();
    if (!root.firstChild) root.textContent = "Opening the run…";
    const call = await this.record.restoringCall(kept, isFirstVisit);
    this.#restoring = "sent";
    if (call) this.#channel.send(call);
    else this.#channel.flush();
  }

  /** @param {Answer} answer */
  #takeAnswer(answer) {
    [this.#serial, this.#isBusy, this.isCutOff] = [answer.serial, answer.busy, false];
    this.#warning.remove();
    this.#frames.takeAnswer(answer, this.#channel.acknowledge(answer.acknowledged));
    const parcels = this.#channel.receive(answer.outbox);
    parcels.forEach(deliver);
    const isSettled = this.#channel.isSettled && !answer.busy;
    if (!isSettled || parcels.length) this.#channel.flush();
    this.#showFurthestFrame();
    clearTimeout(this.#timer);
    if (isSettled) this.#settle(answer);
    sendWaitingPresses();
    root.ariaBusy = String(!this.#channel.isSettled);
  }

  /** @param {Answer} answer */
  #settle({ record, timed_command }) {
    if (this.isOpening) this.shareNews();
    this.isOpening = false;
    if (record) this.record.keep(record);
    if (!timed_command) return;
    const [call, milliseconds] = timed_command;
    this.#timer = setTimeout(() => this.send(JSON.parse(call)), milliseconds);
  }

  #showFurthestFrame() {
    const frame = this.#frames.advance(this.#channel.unconfirmedCalls);
    if (frame) draw(frame);
  }

  /** @param {string} text */
  #warn(text) {
    if (this.#warning.isConnected && this.#warning.textContent === text) return;
    this.#warning.replaceChildren(toast("connection", this.isCutOff ? "error" : "", text));
    // Nothing outside an open dialog can be seen or heard.
    (document.querySelector("dialog[open]") ?? themedParent()).append(this.#warning);
  }
}

/** @param {Parcel} parcel */
function deliver(parcel) {
  if (parcel.view) openWholeDelta(parcel.text ?? "", parcel.view, () => download(parcel));
  else download(parcel);
}

/** @param {Parcel} parcel */
function download({ name, text, base64 }) {
  const content = text ?? Uint8Array.from(atob(base64 ?? ""), (byte) => byte.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
