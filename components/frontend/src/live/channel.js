// Sends commands one batch at a time, so that quick presses are neither lost nor reordered.
// Each side repeats what it has sent until the other acknowledges it. The server's half is
// `CommandQueue`, in surface/commands.py.

/** @import { Call } from "../commands.js" */

/**
 * @typedef {object} Batch
 * @property {[channel: string, count: number]} id
 * @property {Call[]} calls
 * @property {boolean} stop Whether to drop the job at hand first.
 * @property {number} received The number of the last parcel from the server.
 * @property {number} ahead How many frames in a row would last until the next answer.
 */

/**
 * @typedef {object} Parcel A download.
 * @property {number} number
 * @property {string} name
 * @property {string} [text]
 * @property {string} [base64]
 * @property {{title: string, level: number | null}} [view] With this, it is shown first.
 */

export const REPEAT_AFTER_MS = 4000;
const MAX_ADDED_PATIENCE_MS = 8000;
const QUICK_PRESS_MS = 150;

export class Channel {
  #transmit;
  #name = Math.random().toString(36);
  #count = 0;
  /** @type {Call[]} The calls that wait for the batch in flight. */
  #calls = [];
  #stop = false;
  /** @type {Batch | null} */
  #inFlight = null;
  #received = 0;
  #sentAt = 0;
  #roundTrip = 0;
  #timer = 0;

  /** @param {(batch: Batch, isRepeat: boolean) => void} transmit */
  constructor(transmit) {
    this.#transmit = transmit;
  }

  get unconfirmedCalls() {
    return [...(this.#inFlight?.calls ?? []), ...this.#calls];
  }

  /** Whether the server has acknowledged all that there is to send. */
  get isSettled() {
    return !this.#inFlight && !this.#calls.length && !this.#stop;
  }

  /** @type {(call: Call, options?: {stop?: boolean}) => void} */
  send(call, { stop = false } = {}) {
    if (stop) [this.#calls, this.#stop] = [[], true];
    this.#calls.push(call);
    this.flush();
  }

  /** Sends a batch, even an empty one, unless one is in flight. */
  flush() {
    if (!this.#inFlight) this.#dispatch(this.#newBatch(), false);
  }

  /** Asks for an answer now, after a break in the connection. */
  repeat() {
    this.#dispatch(this.#inFlight ?? this.#newBatch(), true);
  }

  /** @param {unknown[]} id */
  awaits(id) {
    return String(id) === String(this.#inFlight?.id);
  }

  /** @type {(id: unknown[]) => Call[]} Returns the calls that an answer with this id confirms. */
  acknowledge(id) {
    const batch = this.#inFlight;
    if (!batch || !this.awaits(id)) return [];
    this.#roundTrip = (this.#roundTrip + Math.min(performance.now() - this.#sentAt, 1000)) / 2;
    clearTimeout(this.#timer);
    this.#inFlight = null;
    return batch.calls;
  }

  /** @type {(parcels: Parcel[]) => Parcel[]} Returns those that are new. */
  receive(parcels) {
    const fresh = parcels.filter(({ number }) => number > this.#received);
    this.#received = fresh.at(-1)?.number ?? this.#received;
    return fresh;
  }

  /**
   * Forgets all calls, since in a new visit those meant for the old one would do something else.
   */
  reset() {
    clearTimeout(this.#timer);
    [this.#inFlight, this.#calls, this.#stop, this.#received] = [null, [], false, 0];
  }

  #newBatch() {
    this.#inFlight = {
      id: [this.#name, ++this.#count],
      calls: this.#calls,
      stop: this.#stop,
      received: this.#received,
      ahead: 1 + Math.floor(this.#roundTrip / QUICK_PRESS_MS + 0.25),
    };
    [this.#calls, this.#stop, this.#sentAt] = [[], false, performance.now()];
    return this.#inFlight;
  }

  /** @type {(batch: Batch, isRepeat: boolean, patience?: number) => void} */
  #dispatch(batch, isRepeat, patience = firstPatience(batch)) {
    const longer = patience + Math.min(patience, MAX_ADDED_PATIENCE_MS);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#dispatch(batch, true, longer), patience);
    this.#transmit(batch, isRepeat);
  }
}

/**
 * Returns how many milliseconds to wait before a batch is first repeated.
 * A large formula gets a second for each megabyte: repeating it sooner would only slow it.
 * @param {Batch} batch
 */
function firstPatience(batch) {
  return REPEAT_AFTER_MS + String(batch.calls).length / 1000;
}
