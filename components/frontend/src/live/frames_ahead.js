// Decides which frame is on the screen: that of the server's last answer, or one that it sent
// ahead for the presses that it has yet to confirm. See surface/frames/ahead.py.

import { PackedTexts } from "../packing.js";

/** @import { Call } from "../commands.js" */
/** @import { Packed } from "../packing.js" */
/** @import { Frame } from "../page/drawing.js" */

/** @typedef {Frame & {next: Map<string, LinkedFrame>}} LinkedFrame With those that calls lead to. */
/** @typedef {{after: number, call: Call, html: Packed, lit: string[]}} PackedFrame */

const LIKELIEST = 2; // The server sends the likeliest presses first: usually Step and Back.

export class FramesAhead {
  /** @type {LinkedFrame | undefined} The frame of the last answer. */
  #confirmed;
  /** @type {LinkedFrame | undefined} The frame on the screen, */
  #shown;
  /** and how many unconfirmed calls it has taken in. */
  lead = 0;

  /** @type {(answer: Frame & {busy: boolean}, confirmedCalls: Call[]) => void} */
  takeAnswer({ html, lit, busy }, confirmedCalls) {
    const foreseen = confirmedCalls.reduce(after, this.#confirmed);
    const asForeseen = foreseen?.html === html && String(foreseen.lit) === String(lit);
    const wasShownAhead = asForeseen && this.lead >= confirmedCalls.length && this.lead > 0;
    this.#confirmed = asForeseen ? foreseen : { html, lit, next: new Map() };
    // Any other answer is drawn even if it is the same, since that resets what was typed.
    if (!wasShownAhead) this.#shown = undefined;
    this.lead = busy ? 0 : Math.max(0, this.lead - confirmedCalls.length);
  }

  /** @param {PackedFrame[]} packedFrames Those that follow the last answer. */
  takeFrames(packedFrames) {
    if (!this.#confirmed) return;
    const frames = [this.#confirmed];
    const texts = new PackedTexts();
    texts.note(this.#confirmed.html);
    this.#confirmed.next = new Map();
    for (const packed of packedFrames) {
      const frame = { html: texts.get(texts.add(packed.html)), lit: packed.lit, next: new Map() };
      frames[packed.after].next.set(JSON.stringify(packed.call), frame);
      frames.push(frame);
    }
  }

  /** Returns the HTML of the likeliest frames that are one press from that on the screen. */
  likeliestNext() {
    return [...(this.#shown?.next.values() ?? [])].slice(0, LIKELIEST).map(({ html }) => html);
  }

  /** Goes back to what the server has confirmed. */
  withdraw() {
    this.#confirmed?.next.clear();
    this.lead = 0;
  }

  /**
   * Follows the calls as far as there are frames, but never back to an earlier press.
   * @type {(unconfirmedCalls: Call[]) => Frame | null} Returns a frame if it is to be drawn.
   */
  advance(unconfirmedCalls) {
    let [frame, lead] = [this.#confirmed, 0];
    this.lead = Math.min(this.lead, unconfirmedCalls.length);
    for (const call of unconfirmedCalls) {
      const next = after(frame, call);
      if (!next) break;
      [frame, lead] = [next, lead + 1];
    }
    if (!frame || lead < this.lead) return null;
    const isOnScreen = lead === this.lead && frame.html === this.#shown?.html;
    [this.#shown, this.lead] = [frame, lead];
    return isOnScreen ? null : frame;
  }
}

/** @type {(frame: LinkedFrame | undefined, call: Call) => LinkedFrame | undefined} */
const after = (frame, call) => frame?.next.get(JSON.stringify(call));
