// One level graph. It lives on from step to step, and so do its zoom, its pan and its boxes.
// views/shared/level_graph.py draws it. A press on a box is the input layer's, like any other.

import { select } from "../commands.js";
import { closest, find, findAll, part } from "../page/dom.js";
import { leaveToOwner } from "../page/morph.js";
import { sendInTurn } from "../page/presses.js";
import { Camera } from "./camera.js";
import { drawnIn, nearestArrow } from "./geometry.js";
import { Layer } from "./layer.js";

const [MOUSE_REACH, FINGER_REACH] = [7, 16]; // Pixels from an arrow.
const prefersCalm = matchMedia("(prefers-reduced-motion: reduce)");

export class LevelGraph {
  camera;
  /** @type {string | null} The level whose preview is shown. */
  previewed = null;
  #element;
  #arrows;
  #boxes;
  #newArrows;
  #tip;
  /** @type {HTMLElement | null} The graph as the server last sent it. */
  #sent = null;
  /** @type {HTMLElement | null} The box or arrow that the pointer or the focus is on. */
  #pointedAt = null;
  #isTouched = false;

  /** @param {HTMLElement} element */
  constructor(element) {
    const sent = /** @type {HTMLElement} */ (element.cloneNode(true));
    const arrows = part(element, ".arrows");
    this.#element = element;
    this.#arrows = new Layer(arrows);
    this.#boxes = new Layer(part(element, ".boxes"));
    this.#newArrows = /** @type {Element} */ (arrows.cloneNode());
    arrows.after(this.#newArrows);
    this.camera = new Camera(element, part(element, ".camera"));
    this.#tip = part(element.parentElement ?? element, ".tip");
    leaveToOwner(this.#tip, () => {});
    Object.assign(element, { drawn: () => drawnIn(element) });
    this.#listen();
    this.#update(sent);
    leaveToOwner(element, (fresh) => this.#update(fresh));
  }

  #listen() {
    const element = this.#element;
    element.addEventListener("pointerdown", (event) => {
      this.#isTouched = event.pointerType === "touch";
    });
    element.addEventListener("pointermove", (event) => {
      if (event.pointerType === "touch") return;
      this.#pointAt(this.#shapeAt(event));
      hideTooltip(closest(event, ".node > *"));
    });
    element.addEventListener("pointerleave", () => this.#pointAt(null));
    element.addEventListener("focusin", (event) => this.#focus(closest(event, ":focus-visible")));
    element.addEventListener("focusout", () => this.#pointAt(null));
    element.addEventListener("click", (event) => this.#clickBetweenBoxes(event));
  }

  /** @param {HTMLElement} sent */
  #update(sent) {
    const before = this.#sent;
    if (before?.isEqualNode(sent)) return;
    const isSameRun = before?.dataset.run === sent.dataset.run;
    const moves = isSameRun && !prefersCalm.matches;
    this.showPreview(null);
    this.#sent = sent;
    if (!isSameRun) this.#boxes.update([], false);
    this.#arrows.update(findAll(sent, ".arrow"), moves);
    this.#boxes.update(findAll(sent, ".node"), moves);
    this.camera.frame((sent.dataset.bounds ?? "").split(" ").map(Number), moves);
    if (!isSameRun) this.camera.fit(false);
    part(this.#element, "svg").setAttribute(
      "aria-label",
      part(sent, "svg").getAttribute("aria-label") ?? "",
    );
    this.#element.dataset.step = sent.dataset.step;
    this.#explain();
  }

  /** @type {(level: string | null, byTouch?: boolean) => void} */
  showPreview(level, byTouch = false) {
    const template = this.#sent?.querySelector("template")?.content;
    const shapes = template && level ? findAll(template, `[data-for~="${level}"]`) : [];
    const wanted = shapes.length ? level : null;
    if (wanted === this.previewed) return;
    [this.previewed, this.#isTouched] = [wanted, byTouch];
    this.#boxes.preview(shapes.filter((shape) => shape.matches(".node")));
    const arrows = shapes.filter((shape) => shape.matches(".arrow"));
    this.#newArrows.replaceChildren(...arrows.map((arrow) => arrow.cloneNode(true)));
    this.#element.classList.toggle("previewing", wanted !== null);
    this.#explain();
  }

  /** @param {MouseEvent} event */
  #shapeAt(event) {
    const reach = (this.#isTouched ? FINGER_REACH : MOUSE_REACH) / this.camera.view.scale;
    const arrows = findAll(this.#element, "[data-hint]");
    return closest(event, ".node") ?? nearestArrow(arrows, this.camera.pointOf(event), reach);
  }

  /**
   * Selects the arrow nearest to a click between the boxes, or else ends the selection.
   * @param {MouseEvent} event
   */
  #clickBetweenBoxes(event) {
    if (closest(event, ".node, [data-key]")) return;
    const arrow = this.#shapeAt(event);
    const key = arrow?.dataset.key ?? "";
    this.#pointAt(arrow);
    if (key || (!arrow && find(this.#element, ".lit"))) sendInTurn(select(key));
  }

  /** @param {HTMLElement | null} box */
  #focus(box) {
    if (!box) return;
    const [inner, outer] = [box.getBoundingClientRect(), this.#element.getBoundingClientRect()];
    const isAbove = inner.bottom < outer.top || inner.top > outer.bottom;
    const isBeside = inner.right < outer.left || inner.left > outer.right;
    if (isAbove || isBeside) this.camera.fit(true);
    this.#pointAt(box);
  }

  /** @param {HTMLElement | null} shape */
  #pointAt(shape) {
    if (shape === this.#pointedAt) return;
    this.#pointedAt = shape;
    part(this.#element, "svg").style.cursor = shape?.dataset.key ? "pointer" : "";
    this.#explain();
  }

  /** Explains what is pointed at. The words stand under the graph, so they never hide it. */
  #explain() {
    const box = this.previewed && find(this.#element, `[data-preview="${this.previewed}"]`);
    const shape = this.#pointedAt?.isConnected ? this.#pointedAt : null;
    const sentences = box
      ? [
          box.getAttribute("aria-description"),
          this.#isTouched && box.dataset.do && "Tap again to choose it.",
        ]
      : [
          shape?.dataset.hint ?? shape?.querySelector("title")?.textContent,
          shape?.matches("[aria-expanded]") && "Click to open.",
        ];
    const text = sentences.filter(Boolean).join(" ");
    if (text !== this.#tip.textContent) this.#tip.textContent = text;
  }
}

/**
 * Hides the tooltip that a box's title gives to one of its pieces, by an empty title nearer by.
 * @param {Element | null} piece
 */
function hideTooltip(piece) {
  if (!piece || piece.querySelector("title")) return;
  piece.append(document.createElementNS(piece.namespaceURI, "title"));
}
