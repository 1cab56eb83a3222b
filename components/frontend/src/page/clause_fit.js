// Lets a small formula's clauses fill their panel, by choosing the columns and the size of type.
// Widths are estimated from the text, so that the layout holds while the literals' weights change.

import { find, findAll, root } from "./dom.js";

// Rough widths, as multiples of the size of type: of a character, of the room around a "∨", and of
// the room that a line keeps for margins and for a word such as "false".
const [CHARACTER_WIDTH, OR_MARGINS, LINE_MARGINS] = [0.55, 0.5, 3.4];
const MAX_COLUMNS = 4;
const MAX_SIZE = 26; // Pixels.
// A row's height, as a multiple of the size of type.
const TIGHTEST_ROW = 1.36;
const LOOSEST_ROW = 2.3;
// Below this size, a few long clauses may wrap, so that they do not make all the others small.
const WRAP_BELOW_SIZE = 18;
const MAX_LINES_PER_CLAUSE = 1.25;
// The table of a choice leaves the clauses about this height. If they read well in it, they are
// always laid out for it, so that none changes its column when the table comes and goes.
const HEIGHT_UNDER_TABLE = 230;
const LEAST_STEADY_SIZE = 18;
const BUTTON_MARGIN = 1.3; // That layout also has room for a button such as "imply d" on each line.

/**
 * Finds the largest type at which all clauses fit, in the fewest columns that allow it.
 * @param {number[]} widths The width of each clause, as a multiple of the size of type.
 * @param {{width: number, height: number}} panel
 * @param {number} leastSize Where even this size does not fit, the panel scrolls.
 */
function bestFit(widths, panel, leastSize) {
  /**
   * Counts the lines of one column. The result is infinite if too many clauses would wrap.
   * @type {(columns: number, size: number) => number}
   */
  function linesOfColumn(columns, size) {
    const lines = widths.map((width) => Math.ceil((width * size * columns) / panel.width));
    const total = lines.reduce((sum, count) => sum + count, 0);
    if (total === widths.length || (columns === 1 && size === leastSize)) {
      return Math.ceil(total / columns);
    }
    const mayWrap = size < WRAP_BELOW_SIZE || size === leastSize;
    if (!mayWrap || total > MAX_LINES_PER_CLAUSE * widths.length) return Infinity;
    return Math.ceil(total / columns) + 1; // A clause is not split between two columns.
  }
  const counts = Array.from({ length: MAX_COLUMNS }, (_, index) => index + 1);
  for (let size = MAX_SIZE; ; size--) {
    const lines = counts.map((columns) => linesOfColumn(columns, size));
    const fitting = lines.findIndex((count) => count * size * TIGHTEST_ROW <= panel.height);
    if (fitting < 0 && size > leastSize) continue;
    const index = fitting < 0 ? lines.indexOf(Math.min(...lines)) : fitting;
    return { columns: counts[index], size, lines: lines[index] };
  }
}

/**
 * Estimates the width of a clause's line.
 * @param {HTMLElement} line Its children are the clause's name, its literals, and perhaps remarks.
 */
function widthOf({ children: [name, literals] }) {
  const characters = `${name.textContent}${literals.textContent}`.length;
  const ors = Math.floor(literals.childElementCount / 2);
  return CHARACTER_WIDTH * characters + OR_MARGINS * ors + LINE_MARGINS;
}

export function fitClauses() {
  /** @type {{list: HTMLElement | null, widths: number[]}} */
  let fitted = { list: null, widths: [] };
  const resizes = new ResizeObserver(([{ contentRect }]) => {
    if (fitted.list) fit(fitted.list, fitted.widths, contentRect);
  });
  root.addEventListener("drawn", () => {
    const list = find(root, ".glance");
    const widths = list ? findAll(list, "li").map(widthOf) : [];
    if (list === fitted.list && String(widths) === String(fitted.widths)) return;
    fitted = { list, widths };
    // A new observation reports the size before the next paint, without forcing a layout now.
    resizes.disconnect();
    if (list?.parentElement) resizes.observe(list.parentElement);
  });
}

/** @type {(list: HTMLElement, widths: number[], panel: DOMRectReadOnly) => void} */
function fit(list, widths, panel) {
  const leastSize = Number(getComputedStyle(list).getPropertyValue("--least-size"));
  const mayGetTable = !list.closest(".classic, .one-panel");
  const height = Math.min(panel.height, mayGetTable ? HEIGHT_UNDER_TABLE : Infinity);
  const withButtons = widths.map((width) => width + BUTTON_MARGIN);
  const steady = bestFit(withButtons, { width: panel.width, height }, leastSize);
  const readsWell = steady.size >= LEAST_STEADY_SIZE && steady.size > leastSize;
  const { columns, size, lines } = readsWell ? steady : bestFit(widths, panel, leastSize);
  const row = Math.floor(Math.min(panel.height / lines, LOOSEST_ROW * size));
  // They are set on the root, because each frame replaces the list's own attributes.
  root.style.setProperty("--clause-columns", String(columns));
  root.style.setProperty("--clause-size", `${size}px`);
  root.style.setProperty("--clause-row", `${row}px`);
}
