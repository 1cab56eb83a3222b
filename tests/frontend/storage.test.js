import { IDBFactory } from "fake-indexeddb";
import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";
import { confirmStored, warnOfStorage } from "../../components/frontend/src/commands.js";
import { VisitRecord } from "../../components/frontend/src/storage/visit_record.js";

const FORMULA = { large_text: "f" };
let sent;

function webStorage() {
  const items = new Map();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

beforeEach(() => {
  sent = [];
  mock.method(console, "warn", () => {});
  Object.assign(globalThis, {
    window: { top: "this tab", self: "this tab", addEventListener() {} },
    location: { pathname: "/", search: "" },
    indexedDB: new IDBFactory(),
    sessionStorage: webStorage(),
    localStorage: webStorage(),
  });
});

const load = () => new VisitRecord((call) => sent.push(call));
const entry = (id, more) => ({ id, run: {}, is_listed: true, changes: null, ...more });
const EMPTY = { version: 3, pages: { learn: {} }, texts: {}, replaced: [] };
const record = (open, more) => ({ ...EMPTY, open, ...more });
const listed = async (page) => (await page.recent.others()).map(([, run]) => run.id).sort();

async function afterReload() {
  const page = load();
  const [, text, byLink] = await page.restoringCall(page.kept(), true);
  return { ...JSON.parse(text), byLink };
}

test("a reload brings back the run with its large texts", async () => {
  await load().keep(record(entry("a", { formula: FORMULA }), { texts: { f: "1 2 0" } }));
  assert.deepEqual(sent, [confirmStored(JSON.stringify({ held: ["f"], wanted: [], listed: [] }))]);
  assert.equal((await afterReload()).open.formula, "1 2 0");
});

test("a run whose text has not arrived is asked for, and does not replace the last", async () => {
  const page = load();
  await page.keep(record(entry("a")));
  await page.keep(record(entry("b", { formula: FORMULA })));
  assert.deepEqual(JSON.parse(sent.at(-1)[1]).wanted, ["f"]);
  assert.equal((await afterReload()).open.id, "a");
});

test("what was typed is kept before the server has heard of it", async () => {
  const page = load();
  await page.keep(record(entry("a"), { is_editing: true }));
  page.noteTyping({ formula: "p | q" });
  assert.deepEqual((await afterReload()).open.changes, { formula: "p | q" });
});

test("a new address is a link, and the same one is a reload", async () => {
  location.search = "?example=one";
  await load().keep(record(entry("a")));
  assert.equal((await afterReload()).byLink, false);
  location.search = "?example=two";
  assert.equal((await afterReload()).byLink, true);
});

test("each iframe of a page keeps its own run", async () => {
  window.self = "an iframe";
  for (const id of ["a", "b"]) {
    location.search = `?example=${id}`;
    await load().keep(record(entry(id)));
  }
  location.search = "?example=a";
  const { open, byLink } = await afterReload();
  assert.deepEqual([open.id, byLink], ["a", false]);
});

test("the oldest runs are dropped, but never one that holds work", async () => {
  const page = load();
  let now = 0;
  const clock = mock.method(Date, "now", () => ++now);
  await page.recent.list(entry("work", { holds_work: true }));
  for (const id of "abcdefghijkl") await page.recent.list(entry(id));
  clock.mock.restore();
  assert.deepEqual(await listed(load()), [..."cdefghijkl", "work"]);
});

test("a text stays as long as a listed run names it", async () => {
  const page = load();
  const ids = ["f", ...Array.from({ length: 30 }, (_, number) => `spare ${number}`)];
  await page.texts.store(ids, Object.fromEntries(ids.map((id) => [id, "text"])));
  await page.recent.list(entry("a", { formula: FORMULA }));
  await page.recent.dropUnusedTexts();
  assert.equal((await page.database.entries("texts")).length, 17);
  assert.ok(await page.database.has("texts", "f"));
});

test("blocked storage is told once, and the page keeps the runs in memory", async () => {
  Object.assign(globalThis, { indexedDB: undefined, sessionStorage: undefined });
  const page = load();
  await page.keep(record(entry("b", { holds_work: true }), { replaced: [entry("a")] }));
  assert.equal(sent.filter(([name]) => name === warnOfStorage()[0]).length, 1);
  assert.deepEqual([await listed(page), page.kept().open.id], [["a"], "b"]);
  assert.ok(page.wouldLoseWork);
});

test("of two tabs' entries in the gradebook the later revision stays, and is told once", () => {
  const [first, second] = [load().gradebook, load().gradebook];
  first.keep({ tick: [2, true] });
  second.keep({ tick: [1, false], score: [1, 5] });
  assert.deepEqual(second.takeNews(), { tick: [2, true] });
  assert.deepEqual([first.takeNews(), first.takeNews()], [{ score: [1, 5] }, {}]);
});

test("a damaged entry costs only itself", async () => {
  const page = load();
  await page.recent.list(entry("whole"));
  await page.recent.list({ id: "whole", is_listed: true });
  await page.restoringCall(record({ id: "other", is_listed: true }), true);
  const damaged = [null, 7, { id: "x", run: null }, entry("y", { time: "noon" })];
  for (const [key, run] of damaged.entries()) await page.database.put("runs", `old:${key}`, run);
  assert.deepEqual(await listed(load()), ["whole"]);
});

test("a damaged record restores nothing", async () => {
  assert.equal(await load().restoringCall({ run: 1 }, true), null);
  sessionStorage.setItem("pocdcl-visit", "{");
  assert.equal(load().kept(), null);
});
