// The boxes or the arrows of a graph. Only those that a step changes are touched: a box glides to
// its new place, and what comes or goes fades.

import { copyAttributes, morphChildren } from "../page/morph.js";

/** @typedef {HTMLElement} Shape An SVG group, which has all that we use of this type. */
/** @typedef {{element: Shape, sent: Shape, look: Shape}} Entry `look` is `sent`, or a preview. */

const FADE_IN = { duration: 220, easing: "ease-out" };
const FADE_OUT = { duration: 380, easing: "ease-out" };
const MAX_FADING = 40; // More at once would slow the step, and no eye could follow them.
const STATES = ["lit", "previewed"]; // Classes that other scripts give.

/** @type {(shape: Shape) => string} */
export const idOf = ({ dataset }) => dataset.id ?? `${dataset.from} ${dataset.to}`;

export class Layer {
  /** @type {Map<string, Entry>} */
  #entries = new Map();
  #parent;

  /** @param {Element} parent */
  constructor(parent) {
    this.#parent = parent;
    parent.replaceChildren();
  }

  /**
   * Makes the layer show these shapes, which are copied and never changed.
   * @type {(shapes: Shape[], fades: boolean) => void}
   */
  update(shapes, fades) {
    const old = this.#entries;
    this.#entries = new Map();
    const arrived = [];
    /** @type {Shape | undefined} */
    let previous;
    for (const sent of shapes) {
      const id = idOf(sent);
      let entry = old.get(id);
      const isSame = entry?.sent.isEqualNode(sent);
      if (entry && (isSame || pathOf(entry.sent) === pathOf(sent))) {
        old.delete(id);
        if (!isSame) change(entry, sent);
      } else {
        entry = { element: placed(/** @type {Shape} */ (sent.cloneNode(true))), sent, look: sent };
        if (previous) previous.after(entry.element);
        else this.#parent.prepend(entry.element);
        arrived.push(entry.element);
      }
      this.#entries.set(id, entry);
      previous = entry.element;
    }
    const isFading = fades && arrived.length + old.size <= MAX_FADING;
    for (const { element } of old.values()) {
      if (isFading) this.#fadeOutCopy(element);
      element.remove();
    }
    if (isFading) arrived.forEach((element) => element.animate({ opacity: 0, offset: 0 }, FADE_IN));
  }

  /**
   * Shows each of `looks` in place of the shape with its id, until the next call.
   * @param {Shape[]} looks
   */
  preview(looks) {
    const wanted = new Map(looks.map((look) => [idOf(look), look]));
    for (const [id, entry] of this.#entries) {
      const look = wanted.get(id) ?? entry.sent;
      if (look !== entry.look) dress(entry, look);
    }
  }

  /**
   * Fades out a copy of a shape. Nothing can find, focus or read the copy.
   * @param {Shape} element
   */
  #fadeOutCopy(element) {
    const copy = /** @type {Shape} */ (element.cloneNode(true));
    for (const name of copy.getAttributeNames()) {
      if (!["class", "style"].includes(name)) copy.removeAttribute(name);
    }
    copy.querySelector("title")?.remove();
    copy.classList.remove("node", "arrow", ...STATES);
    copy.classList.add("leaving");
    copy.setAttribute("aria-hidden", "true");
    this.#parent.prepend(copy);
    const fading = copy.animate({ opacity: 0 }, FADE_OUT);
    fading.onfinish = fading.oncancel = () => copy.remove();
  }
}

/**
 * Returns an arrow's path, since an arrow that takes another way is a new one. A box has none.
 * @param {Shape} shape
 */
const pathOf = (shape) => shape.querySelector("path")?.getAttribute("d");

/**
 * Copies a shape's position into its style, since Safari does not glide by the attribute.
 * @param {Shape} element
 */
function placed(element) {
  const place = element.getAttribute("transform");
  if (place) element.style.transform = place.replace(" ", "px, ").replace(")", "px)");
  return element;
}

/** @type {(entry: Entry, sent: Shape) => void} */
function change(entry, sent) {
  entry.sent = sent;
  copyAttributes(entry.element, sent);
  placed(entry.element);
  dress(entry, sent);
}

/** @type {(entry: Entry, look: Shape) => void} */
function dress(entry, look) {
  const { element } = entry;
  const states = STATES.filter((name) => element.classList.contains(name));
  element.setAttribute("class", [...look.classList, ...states].join(" "));
  const parts = /** @type {Shape} */ (look.cloneNode(true));
  const name = look === entry.sent ? null : entry.sent.querySelector("title");
  if (name) parts.prepend(name.cloneNode(true));
  morphChildren(element, parts);
  entry.look = look;
}
