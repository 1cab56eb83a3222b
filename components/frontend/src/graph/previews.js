// Shows in the graph, the table and the trail what going back to a level would do.
// The pointer and the focus preview what they are on. On a touch screen a first tap previews, and
// a second chooses a candidate, or selects any other level.

import { closest, find, findAll, root } from "../page/dom.js";

const PREVIEWABLE = "[data-preview]";

/** @type {Map<Element, import("./level_graph.js").LevelGraph>} */
let graphs;
let usesTouch = false;
/** @type {string | null} */
let previewed = null;

/** @param {PointerEvent} event */
const isTouch = (event) => event.pointerType === "touch";

/** @param {typeof graphs} allGraphs */
export function followPreviews(allGraphs) {
  graphs = allGraphs;
  root.addEventListener("pointerdown", (event) => (usesTouch = isTouch(event)), true);
  window.addEventListener("keydown", () => (usesTouch = false), true);
  root.addEventListener(
    "pointerover",
    (event) => isTouch(event) || preview(closest(event, PREVIEWABLE)),
  );
  root.addEventListener("pointerleave", (event) => isTouch(event) || preview(null));
  root.addEventListener("focusin", (event) => usesTouch || preview(closest(event, PREVIEWABLE)));
  root.addEventListener("focusout", () => usesTouch || preview(null));
  root.addEventListener("click", (event) => usesTouch && onTap(event), true);
  root.addEventListener("drawn", previewAgain);
}

/**
 * Previews going back to a level.
 * @param {HTMLElement | null} source The level's box, row or button. Null ends the preview.
 */
function preview(source) {
  const key = source?.dataset.preview ?? null;
  if (previewed === null && key === null) return;
  previewed = key;
  // Where two runs share a page, each has a scope of its own.
  const scope = source?.closest("[data-preview-scope]") ?? root;
  /** @param {Element} element */
  const keyFor = (element) => (scope.contains(element) ? key : null);
  for (const [element, graph] of graphs) graph.showPreview(keyFor(element), usesTouch);
  // The trail's blocks know what the candidates delete. Any other level's box lists it.
  const deleted = find(scope, `.node[data-preview="${key}"]`)?.dataset.deletes?.split(" ") ?? [];
  for (const block of findAll(root, "[data-block]")) {
    const isAmong = (levels = "") => levels.split(" ").some((level) => level === keyFor(block));
    const isListed = scope.contains(block) && deleted.includes(block.dataset.block ?? "");
    block.classList.toggle("doomed", isListed || isAmong(block.dataset.deletedBy));
    block.classList.toggle("spared", isAmong(block.dataset.savedBy));
  }
  for (const other of findAll(root, PREVIEWABLE)) {
    other.classList.toggle("previewed", other.dataset.preview === keyFor(other));
  }
}

/** @param {Event} event */
function onTap(event) {
  const source = closest(event, PREVIEWABLE);
  if (!source) return preview(null);
  if (closest(event, "button:not(.choose), [popover]")) return; // It has a job of its own.
  const button = find(source, ".choose");
  if (!source.matches(".previewed")) {
    event.stopPropagation();
    preview(source);
  } else if (button && !closest(event, ".choose")) {
    event.stopPropagation();
    button.click();
  }
}

function previewAgain() {
  // The same step can be drawn again, as when the server confirms it. Its preview then stays.
  for (const [element, graph] of graphs) {
    if (graph.previewed) return preview(find(element, `[data-preview="${graph.previewed}"]`));
  }
  const focused = find(root, `${PREVIEWABLE}:focus-visible, ${PREVIEWABLE} :focus-visible`);
  preview(usesTouch ? null : (focused?.closest(PREVIEWABLE) ?? find(root, `${PREVIEWABLE}:hover`)));
}
