// The list of recent runs, which all tabs share. One that holds the user's work is never dropped.

/**
 * @typedef {object} Entry A run, as state/recent.py describes it. It names large texts too.
 * @property {string} id
 * @property {{title?: string}} run
 * @property {string} details
 * @property {string} preview
 * @property {boolean} holds_work
 * @property {boolean} is_listed
 * @property {object | null} changes The editor's fields, if they were never loaded.
 * @property {number} [time] When it was listed.
 */

const TAB = "pocdcl-tab";
const LIST_AFTER_MS = 400;
const MAX_WITHOUT_WORK = 10; // components/sidebar/recent.py tells the user this number.

/** @param {Entry} entry */
export const holdsWork = (entry) => entry.holds_work || !!entry.changes;

/**
 * Tells whether the list can show an entry. The server judges the rest on reopening.
 * @param {any} entry
 */
const isWhole = (entry) =>
  typeof entry?.id === "string" &&
  typeof entry.run === "object" &&
  entry.run !== null &&
  Number.isFinite(entry.time ?? 0);

const randomName = () => Math.random().toString(36).slice(2);

export class RecentRuns {
  /** @type {() => void | Promise<void>} */
  onChange = () => {};
  #database;
  #texts;
  #latestRecord;
  #gradebook;
  #tab = "";
  /** @type {Entry | null} */
  #open = null;
  #listed = ""; // The open run as it was last listed.
  #timer = 0;
  /** @type {{key: string, id: string} | null} The old key and the new id of a reopened run. */
  #reopened = null;

  /**
   * @param {import("./database.js").Database} database
   * @param {import("./large_texts.js").LargeTexts} texts
   * @param {() => {open: Entry} | null} latestRecord
   * @param {import("./gradebook.js").Gradebook} gradebook Its lessons need their texts too.
   */
  constructor(database, texts, latestRecord, gradebook) {
    this.#database = database;
    this.#texts = texts;
    this.#latestRecord = latestRecord;
    this.#gradebook = gradebook;
  }

  /**
   * Notes the open run. It changes at every step, so it is listed a little later.
   * @param {Entry} entry
   */
  noteOpenRun(entry) {
    const isAnother = entry.id !== this.#open?.id;
    this.#open = entry;
    this.#timer ||= setTimeout(() => this.listOpenRun(), LIST_AFTER_MS);
    if (isAnother) this.listOpenRun();
  }

  listOpenRun() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    // If another run is open by now, the server has sent this one's last state.
    if (!this.#open || this.#open.id !== this.#latestRecord()?.open.id) return;
    const text = JSON.stringify(this.#open);
    if (text !== this.#listed) this.list(this.#open);
    this.#listed = text;
  }

  /** @param {Entry} entry */
  async list(entry) {
    if (!isWhole(entry)) return; // It must not replace the whole copy that may be listed.
    const [database, key] = [this.#database, this.#keyOf(entry)];
    let isSafe = true;
    if (!entry.is_listed && !entry.changes) await database.delete("runs", key);
    else isSafe = await database.put("runs", key, { ...entry, time: Date.now() });
    const oldKey = this.#reopened?.id === entry.id ? this.#reopened.key : null;
    if (oldKey) {
      this.#reopened = null;
      if (isSafe || database.inMemory.runs.has(oldKey)) await database.delete("runs", oldKey);
    }
    if (oldKey || entry.id !== this.#open?.id) await this.onChange();
  }

  /**
   * Returns all runs but the open one, newest first, and drops the oldest of those without work.
   * @returns {Promise<[key: string, entry: Entry][]>}
   */
  async others() {
    const runs = (await this.#database.entries("runs")).filter(([, entry]) => isWhole(entry));
    runs.sort(([, a], [, b]) => b.time - a.time);
    const others = runs.filter(([key]) => !this.#open || key !== this.#keyOf(this.#open));
    const dropped = others.filter(([, entry]) => !holdsWork(entry)).slice(MAX_WITHOUT_WORK);
    for (const [key] of dropped) await this.#database.delete("runs", key);
    return others.filter((run) => !dropped.includes(run));
  }

  /**
   * Returns the entry for the server, with a new id, since another tab may have the run open too.
   * @type {(key: string, entry: Entry) => Promise<string>}
   */
  toReopen(key, entry) {
    this.#reopened = { key, id: randomName() };
    return this.#texts.filledIn({ ...entry, id: this.#reopened.id });
  }

  /** @param {string} key */
  async remove(key) {
    await this.#database.delete("runs", key);
    await this.onChange();
    await this.dropUnusedTexts();
  }

  async dropUnusedTexts() {
    await this.others();
    const runs = await this.#database.entries("runs");
    await this.#texts.dropAllButThoseOf([runs, this.#latestRecord(), this.#gradebook.stored()]);
  }

  /**
   * Leaves the tab's name for its next page.
   * The name is in session storage only between two pages, so a duplicated tab gets another.
   */
  handOverTab() {
    this.listOpenRun();
    try {
      if (this.#tab) sessionStorage.setItem(TAB, this.#tab);
    } catch {
      // Writing the record has given the warning.
    }
  }

  /**
   * Returns the key under which a run is stored. Each tab writes under its own keys.
   * @param {Entry} entry
   */
  #keyOf(entry) {
    try {
      this.#tab ||= sessionStorage.getItem(TAB) ?? "";
      sessionStorage.removeItem(TAB);
    } catch {
      // Writing the record gives the warning.
    }
    this.#tab ||= randomName();
    return `${this.#tab}:${entry.id}`;
  }
}
