// Keeps the visit in the browser, since a reload starts a new session on the server.
// The record is this tab's own. Formulas can be large, so they go to IndexedDB, once each.

const RECORD = "pocdcl-visit";
const MOST_FORMULAS = 8;
let keptFormula = null;

async function withFormulas(use) {
  const done = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const opening = indexedDB.open("pocdcl", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("formulas", { keyPath: "id" }).createIndex("time", "time");
  };
  const database = await done(opening);
  try {
    return await use(database.transaction("formulas", "readwrite").objectStore("formulas"), done);
  } finally {
    database.close();
  }
}

function keepFormula(formula) {
  return withFormulas(async (store, done) => {
    await done(store.put({ ...formula, time: Date.now() }));
    const oldestFirst = await done(store.index("time").getAllKeys());
    for (const id of oldestFirst.slice(0, -MOST_FORMULAS)) store.delete(id);
  }).catch(console.warn);
}

function keep(record) {
  try {
    sessionStorage.setItem(RECORD, JSON.stringify({ ...record, address: location.search }));
  } catch (error) {
    console.warn(error); // Storage is off or full; the app works on without it.
  }
  if (keptFormula !== record.formula) {
    keptFormula = record.formula;
    send(["browser_storage.send_formula"]);
  }
}

function keptRecord() {
  try {
    return JSON.parse(sessionStorage.getItem(RECORD));
  } catch {
    return null;
  }
}

async function restore(record, isFirstSession) {
  const formula = await withFormulas((store, done) => done(store.get(record.formula))).catch(() => null);
  keptFormula = formula?.id;
  // A user who has just come by a link is asking for something else.
  const followedLink = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  const linked = isFirstSession && location.search && (followedLink || location.search !== record.address);
  send([linked ? "browser_storage.set_aside" : "browser_storage.restore", JSON.stringify({ ...record, formula })]);
}
