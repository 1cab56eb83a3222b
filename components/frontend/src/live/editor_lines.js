// Behind the editor's transparent field lies a copy of its text, with the lines' numbers and the
// places that the server's remarks point to.

import { create, findAll, part } from "../page/dom.js";

const MAX_NUMBERED_LINES = 3000;

/** @param {Element} form */
export const formulaField = (form) =>
  /** @type {HTMLTextAreaElement} */ (part(form, "[name=formula]"));

/** @param {HTMLFormElement} form */
export function markLines(form) {
  const [field, copy] = [formulaField(form), part(form, ".lines")];
  const lines = field.value.split("\n");
  const isLong = lines.length > MAX_NUMBERED_LINES;
  copy.parentElement?.classList.toggle("long", isLong);
  const rows = (isLong ? [] : lines).map((textContent) => create("div", { textContent }));
  for (const { dataset } of findAll(form, ".remark[data-line]")) {
    const row = rows[Number(dataset.line) - 1];
    if (!row || row.className) continue;
    row.className = dataset.kind ?? "";
    if (dataset.column) markWord(row, Number(dataset.column));
  }
  // The field has scrolled to its caret, and will now grow. The box around it takes that over.
  const scrolled = isLong ? 0 : field.scrollTop;
  // Only the rows that differ are replaced, so that a key costs little in a long text.
  const old = [...copy.children];
  for (const [index, row] of rows.entries()) {
    if (!old[index]) copy.append(row);
    else if (!row.isEqualNode(old[index])) old[index].replaceWith(row);
  }
  old.slice(rows.length).forEach((row) => row.remove());
  const box = copy.closest(".text");
  if (box && scrolled) box.scrollTop += scrolled;
}

/** @type {(row: HTMLElement, column: number) => void} */
function markWord(row, column) {
  const before = upToColumn(row.textContent, column);
  const rest = row.textContent.slice(before.length);
  const word = rest.match(/^([\p{L}\p{N}_]+|.)/u)?.[0] ?? "";
  row.replaceChildren(before, create("mark", { textContent: word }), rest.slice(word.length));
}

/** @param {HTMLElement} remark */
export function goToRemark(remark) {
  const form = /** @type {HTMLFormElement} */ (remark.closest("form"));
  const field = /** @type {HTMLTextAreaElement} */ (part(form, `[name=${remark.dataset.field}]`));
  if (!remark.dataset.line) return field.focus();
  const [index, lines] = [Number(remark.dataset.line) - 1, field.value.split("\n")];
  const before = upToColumn(lines[index] ?? "", Number(remark.dataset.column ?? 1));
  const caret = [...lines.slice(0, index), before].join("\n").length;
  field.setSelectionRange(caret, caret);
  field.focus();
  part(form, ".lines").children[index]?.scrollIntoView({ block: "nearest" });
}

/**
 * Returns the part of a line before a column. Columns count characters, as Python does.
 * @type {(line: string, column: number) => string}
 */
const upToColumn = (line, column) => [...line].slice(0, column - 1).join("");
