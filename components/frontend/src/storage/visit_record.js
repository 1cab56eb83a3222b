// Keeps the visit in the browser, since a reload starts a new session on the server.
// The record is this tab's own, in session storage. state/browser_storage.py makes and reads it.

import { confirmStored, restoreVisit, shareGradebook, warnOfStorage } from "../commands.js";
import { Database } from "./database.js";
import { Gradebook } from "./gradebook.js";
import { LargeTexts, textIds } from "./large_texts.js";
import { holdsWork, RecentRuns } from "./recent_runs.js";

/** @import { Call } from "../commands.js" */
/** @import { Entry } from "./recent_runs.js" */

/**
 * @typedef {object} KeptRecord The parts that scripts look at.
 * @property {number} version
 * @property {Entry} open
 * @property {boolean} is_editing
 * @property {{learn: {gradebook: import("./gradebook.js").Entries}}} pages
 * @property {string} [address] The last query that the tab had.
 */

/** @typedef {KeptRecord & {texts: Record<string, string>, replaced: Entry[]}} SentRecord */

const RECORD = "pocdcl-visit";
const LONGEST_KEPT_AS_TYPED = 500_000; // Longer text reaches storage by way of the server.

export class VisitRecord {
  database = new Database((error) => this.#fail(error));
  texts = new LargeTexts(this.database);
  gradebook = new Gradebook(this.texts, (error) => this.#fail(error));
  recent = new RecentRuns(this.database, this.texts, () => this.#latest, this.gradebook);
  #send;
  /** @type {KeptRecord | null} The last record from the server. */
  #latest = null;
  /** @type {KeptRecord | null} The last whose texts were all stored. */
  #written = null;
  /** @type {{run: string | undefined, fields: Record<string, string>} | null} */
  #typed = null;
  #address = "";
  /** The iframes of one page share session storage, so each link has a record of its own there. */
  #keyInIframe = window.top === window.self ? "" : RECORD + location.pathname + location.search;
  #isCatchingUp = false;
  #hasFailed = false;
  #hasWarned = false;

  /** @param {(call: Call) => void} send */
  constructor(send) {
    this.#send = send;
  }

  get wouldLoseWork() {
    return this.#hasFailed && !!this.#latest && holdsWork(this.#withTyping(this.#latest).open);
  }

  /** @param {SentRecord} sent */
  async keep({ texts, replaced, ...record }) {
    if (!this.#latest) this.recent.dropUnusedTexts();
    this.#latest = record;
    this.#writeIfWhole();
    this.#warnOfFailure();
    const lacksTexts = !this.texts.holdsAllOf(record) || Object.keys(texts).length;
    if (this.#isCatchingUp || !(lacksTexts || replaced.length)) return;
    this.#isCatchingUp = true;
    await this.#catchUp(record, texts, replaced).finally(() => (this.#isCatchingUp = false));
  }

  /** @param {Record<string, string>} fields The editor's, which the server has yet to hear of. */
  noteTyping(fields) {
    this.#typed = { run: this.#latest?.open.id, fields };
    this.#write();
  }

  forgetTyping() {
    this.#typed = null;
  }

  /** @returns {KeptRecord | null} Of any version. */
  kept() {
    // After a new connection the page still has the record, also where storage is blocked.
    return this.#written ?? read(this.#keyInIframe) ?? read(RECORD);
  }

  /** @type {(kept: KeptRecord, isFirstVisit: boolean) => Promise<Call | null>} */
  async restoringCall(kept, isFirstVisit) {
    const byLink = isFirstVisit && this.#cameByLink(kept);
    this.#address ||= kept.address ?? "";
    this.#hasWarned = false;
    try {
      const record = kept.version ? kept : await fromVersion1(kept, this.database);
      await this.recent.list(record.open);
      const whole = { ...record, shared: this.gradebook.takeNews() };
      return restoreVisit(await this.texts.filledIn(whole), byLink);
    } catch (error) {
      console.warn(error); // The record is damaged. The recent runs are still there.
      return this.#sharingCall();
    }
  }

  /** Tells the server what other tabs and earlier visits have put in the gradebook. */
  async shareNews() {
    const call = await this.#sharingCall();
    if (call) this.#send(call);
  }

  async #sharingCall() {
    const news = this.gradebook.takeNews();
    return Object.keys(news).length ? shareGradebook(await this.texts.filledIn(news)) : null;
  }

  /** @param {KeptRecord} kept A user who has just come by a link is asking for something else. */
  #cameByLink(kept) {
    if (!location.search) return false;
    const isNewAddress = location.search !== kept.address;
    // To an iframe, a reload of the page around it looks like a link that is followed.
    if (this.#keyInIframe) return isNewAddress && !read(this.#keyInIframe);
    const [arrival] = performance.getEntriesByType("navigation");
    return (
      isNewAddress || /** @type {PerformanceNavigationTiming} */ (arrival)?.type === "navigate"
    );
  }

  /** A record that named a text not yet stored would cost the run before it as well. */
  #writeIfWhole() {
    if (this.texts.holdsAllOf(this.#latest)) this.#written = this.#latest;
    this.gradebook.keep(this.#latest?.pages.learn.gradebook ?? {});
    this.#write();
  }

  #write() {
    if (!this.#written) return;
    this.#written = this.#withTyping(this.#written);
    this.#address = location.search || this.#address;
    try {
      const text = JSON.stringify({ ...this.#written, address: this.#address });
      sessionStorage.setItem(RECORD, text);
      if (this.#keyInIframe) sessionStorage.setItem(this.#keyInIframe, text);
    } catch (error) {
      this.#fail(error);
    }
    this.recent.noteOpenRun(this.#written.open);
  }

  /**
   * Adds to a record what was typed since the server made it.
   * @type {(record: KeptRecord) => KeptRecord}
   */
  #withTyping(record) {
    if (this.#typed?.run !== record.open.id || !record.is_editing) return record;
    const { fields } = this.#typed;
    if (fields.formula.length > LONGEST_KEPT_AS_TYPED) return record;
    return { ...record, open: { ...record.open, changes: { ...record.open.changes, ...fields } } };
  }

  /** @type {(record: KeptRecord, sent: Record<string, string>, replaced: Entry[]) => Promise<void>} */
  async #catchUp(record, sent, replaced) {
    const ids = [...new Set(textIds([record, replaced]))];
    await this.texts.store(ids, sent);
    this.#writeIfWhole();
    const listed = replaced.filter((entry) => this.texts.holdsAllOf(entry));
    for (const entry of listed) await this.recent.list(entry);
    const report = {
      held: ids.filter((id) => this.texts.holds(id)),
      wanted: ids.filter((id) => !this.texts.holds(id)),
      listed: listed.map((entry) => entry.id),
    };
    this.#send(confirmStored(JSON.stringify(report)));
  }

  /** @param {unknown} error */
  #fail(error) {
    if (!this.#hasFailed) console.warn(error);
    this.#hasFailed = true;
    if (this.#latest) this.#warnOfFailure();
  }

  #warnOfFailure() {
    if (this.#hasFailed && !this.#hasWarned) this.#send(warnOfStorage());
    this.#hasWarned = this.#hasFailed;
  }
}

/** @type {(key: string) => KeptRecord | null} */
function read(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Version 1 kept each formula in a store of its own, and the settings inside the run.
 * @param {any} old
 * @param {Database} database
 */
async function fromVersion1(old, database) {
  const { run, formula: id, selected, preferences, compare, lesson, own_lesson } = old;
  const stored = await database.get("formulas", id);
  if (stored) await database.put("texts", id, stored.formula);
  const [strategies, conflict] = compare;
  return {
    version: 2,
    open: {
      id: `1-${id.slice(0, 16)}`,
      details: "Kept by an earlier version",
      preview: "",
      holds_work: true,
      is_listed: true,
      run,
      formula: { large_text: id },
      start: "{}",
      changes: null,
    },
    is_editing: false,
    selected,
    strategies,
    pages: { preferences, learn: { lesson, own_lesson }, compare: { conflict } },
  };
}
