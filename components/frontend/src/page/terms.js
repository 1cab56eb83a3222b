// Explains a term in a sentence while it is pointed at, tapped or focused. The words are those of
// the glossary in Help, to which the term's `aria-describedby` leads.

import { closest, create, root, themedParent } from "./dom.js";

const TERM = ".term[aria-describedby]";
const GAP = 6; // Pixels between the explanation and the term, or the window's edge.

const note = create("div", { className: "pocdcl term-note", hidden: true });
/** @type {HTMLElement | null} */
let explained = null;

export function explainTerms() {
  note.setAttribute("aria-hidden", "true"); // A screen reader has the term's description.
  /** @param {Event} event */
  const follow = (event) => note === event.target || explain(closest(event, TERM));
  for (const kind of ["pointerover", "focusin", "click"]) document.addEventListener(kind, follow);
  window.addEventListener("keydown", ({ key }) => key === "Escape" && explain(null), true);
  window.addEventListener("scroll", () => explain(explained), true);
  // A step can change the sentence under a pointer that has not moved.
  root.addEventListener("drawn", () =>
    explain(explained?.matches(":hover, :focus") ? explained : null),
  );
}

/**
 * Shows the meaning of a term of the glossary.
 * @param {HTMLElement | null} term Null hides the explanation.
 */
function explain(term) {
  const meaning = term && document.getElementById(term.getAttribute("aria-describedby") ?? "");
  explained = meaning ? term : null;
  note.hidden = !meaning;
  if (!meaning) return;
  if (!note.isConnected) themedParent().append(note);
  const name = create("b", { textContent: meaning.previousElementSibling?.textContent ?? "" });
  note.replaceChildren(name, " ", meaning.textContent ?? "");
  const { left, bottom, height } = term.getBoundingClientRect();
  // The term's own height says how large the page's type is now, also when it is presented.
  note.style.fontSize = `${Math.max(14, 0.72 * height)}px`;
  note.style.left = `${Math.max(GAP, Math.min(left, innerWidth - note.offsetWidth - GAP))}px`;
  note.style.top = `${bottom}px`;
}
