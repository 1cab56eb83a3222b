// A record names each large text as `{large_text: id}`. The texts themselves are in the database.

const MAX_SPARE_TEXTS = 16;

/** @type {(value: any) => string[]} */
export function textIds(value) {
  if (value === null || typeof value !== "object") return [];
  return value.large_text ? [value.large_text] : Object.values(value).flatMap(textIds);
}

export class LargeTexts {
  #database;
  /** @type {Set<string>} The ids of the texts that are known to be stored. */
  #held = new Set();

  /** @param {import("./database.js").Database} database */
  constructor(database) {
    this.#database = database;
  }

  /** @param {string} id */
  holds(id) {
    return this.#held.has(id);
  }

  /** @param {unknown} value */
  holdsAllOf(value) {
    return textIds(value).every((id) => this.holds(id));
  }

  /** Forgets which texts are stored, so that each is looked for again before a record names it. */
  doubt() {
    this.#held.clear();
  }

  /**
   * Stores the texts that were sent, and checks that the others of `ids` are stored already.
   * @type {(ids: string[], sent: Record<string, string>) => Promise<void>}
   */
  async store(ids, sent) {
    for (const id of ids) {
      if (id in sent) await this.#database.put("texts", id, sent[id]);
      if (id in sent || this.holds(id) || (await this.#database.has("texts", id))) {
        await this.#database.put("uses", id, Date.now());
        this.#held.add(id);
      }
    }
  }

  /**
   * Returns a value as JSON, with each text in the place of its id, or null if the text is gone.
   * @param {unknown} value
   */
  async filledIn(value) {
    const texts = new Map();
    for (const id of textIds(value)) texts.set(id, (await this.#database.get("texts", id)) ?? null);
    return JSON.stringify(value, (_, inner) =>
      inner?.large_text ? texts.get(inner.large_text) : inner,
    );
  }

  /**
   * Drops the texts that `users` do not name. Some stay, since another tab's record may name them.
   * @param {unknown} users
   */
  async dropAllButThoseOf(users) {
    const needed = new Set(textIds(users));
    const spare = (await this.#database.entries("uses")).filter(([id]) => !needed.has(id));
    for (const [id] of spare.sort(([, a], [, b]) => b - a).slice(MAX_SPARE_TEXTS)) {
      this.#held.delete(id);
      await this.#database.delete("texts", id);
      await this.#database.delete("uses", id);
    }
  }
}
