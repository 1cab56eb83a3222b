// A record names each large text as `{large_text: id}`. The texts themselves are in the database.

const MAX_SPARE_TEXTS = 16;

/** @type {(value: any) => string[]} */
export function textIds(value) {
  if (value === null || typeof value !== "object") return [];
  return value.large_text ? [value.large_text] : Object.values(value).flatMap(textIds);
}

export class LargeTexts {
  #database;
  /** @type {Set<string>} The ids of those known to be stored. */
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

  /** Each is looked for again before a record may name it. */
  doubt() {
    this.#held.clear();
  }

  /** @type {(ids: string[], sent: Record<string, string>) => Promise<void>} Or finds them stored. */
  async store(ids, sent) {
    for (const id of ids) {
      if (id in sent) await this.#database.put("texts", id, sent[id]);
      if (id in sent || this.holds(id) || (await this.#database.has("texts", id))) {
        await this.#database.put("uses", id, Date.now());
        this.#held.add(id);
      }
    }
  }

  /** @param {unknown} value As JSON, with each text in the place of its id, or null if it is gone. */
  async filledIn(value) {
    const texts = new Map();
    for (const id of textIds(value)) texts.set(id, (await this.#database.get("texts", id)) ?? null);
    return JSON.stringify(value, (_, inner) =>
      inner?.large_text ? texts.get(inner.large_text) : inner,
    );
  }

  /** @param {unknown} users Some unused texts stay too, since another tab's record may name them. */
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
