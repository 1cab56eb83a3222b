// Shows each update from the server, and keeps long jobs and Play going.

const shown = { visit: null, serial: null, restoring: false, timer: null, tab: null };
listenOn(root);

function show({ parentElement, data }) {
  if (root.parentElement !== parentElement) parentElement.appendChild(root);
  if (data.visit === shown.visit && data.serial === shown.serial) return;
  shown.serial = data.serial;
  if (data.visit !== shown.visit) {
    const [record, isFirstSession] = [keptRecord(), shown.visit === null];
    Object.assign(shown, { visit: data.visit, restoring: !!record });
    abandonBatch();
    if (record) {
      if (!root.firstChild) root.textContent = "Opening the run…";
      return void restore(record, isFirstSession).then(() => (shown.restoring = false));
    }
  }
  if (shown.restoring) return;

  const settled = acknowledge(data.acknowledged);
  draw(data);
  data.outbox.forEach(deliver);
  if (data.record && settled) keep(data.record);
  root.ariaBusy = String(!!channel.inFlight);
  clearTimeout(shown.timer);
  if (data.busy) flush();
  else if (data.timed_command && settled) {
    const [call, milliseconds] = data.timed_command;
    shown.timer = setTimeout(() => send(JSON.parse(call)), milliseconds);
  }
}

function draw(data) {
  const focused = root.contains(document.activeElement) ? document.activeElement : null;
  const asked = root.querySelector(".question");
  morph(root, data.html);
  const lit = new Set(data.lit);
  for (const element of root.querySelectorAll("[data-key]")) {
    element.classList.toggle("lit", lit.has(element.dataset.key));
  }
  updateGraphs(root, lit);
  if (focused) nextFocus(focused, asked)?.focus({ preventScroll: true });
  for (const element of root.querySelectorAll("[data-follow]")) element.scrollTop = element.scrollHeight;
  if (!root.querySelector(".graph:hover")) {
    previewChoice(null);
    previewChoice(root.querySelector("[data-preview]:hover")?.dataset.preview ?? null);
  }
  const tab = root.querySelector(".drawer")?.id ?? "";
  if (tab && shown.tab !== null && tab !== shown.tab) {
    root.querySelector(".drawer").scrollIntoView({ behavior: "smooth", block: "nearest" });
  }
  shown.tab = tab;
  root.dispatchEvent(new CustomEvent("drawn", { detail: { lit } }));
}

// Where the keyboard goes on, if there is a new question or the focused control is gone.
function nextFocus(focused, askedBefore) {
  const asked = root.querySelector(".question");
  if (asked && asked !== askedBefore) return asked.querySelector("input:enabled");
  const answered = focused.matches(".question :disabled");
  if (focused.isConnected && !answered) return null;
  return asked?.querySelector("[data-focus]") ?? root.querySelector("[data-focus]:enabled");
}

function deliver(parcel) {
  if (parcel.formula) return void keepFormula(parcel.formula);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([parcel.text], { type: "application/octet-stream" }));
  link.download = parcel.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// The theme changes no data, only a class of Streamlit's.
new MutationObserver(() => graphs.forEach((graph) => graph.retheme())).observe(
  document.querySelector(".stApp"),
  { attributeFilter: ["class"] },
);
document.fonts.ready.then(() => graphs.forEach((graph) => graph.retheme()));

if (!window.pocdclShow) {
  window.pocdclShow = show;
  if (window.pocdclLatest) show(window.pocdclLatest);
}

export default function () {}
