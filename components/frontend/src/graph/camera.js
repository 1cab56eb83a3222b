// Which part of a graph is in view. It shows the whole of it, until the user zooms or pans.

const [SMALLEST_SCALE, LARGEST_SCALE] = [0.1, 6];
const DETAIL_FROM_SCALE = 0.55;
const ZOOM_PER_PIXEL = 0.0012;
const PIXELS_PER_LINE = 30;
const DRAG_FROM_PIXELS = 4;

/**
 * All the cameras on the page. Two graphs are there to be compared, so they share a scale.
 * @type {Set<Camera>}
 */
const cameras = new Set();

export class Camera {
  /** A point of the drawing is at (x, y) + scale × the point, in the element's pixels. */
  view = { x: 0, y: 0, scale: 1 };
  #element;
  #layer;
  #resizes;
  #bounds = [0, 0, 1, 1];
  #size;
  /** @type {{x: number, y: number} | null} Where the mouse last held the drawing. */
  #grip = null;
  #isDragging = false;

  /**
   * @param {HTMLElement} element
   * @param {HTMLElement} layer The element that holds all that is drawn.
   */
  constructor(element, layer) {
    this.#element = element;
    this.#layer = layer;
    // The size is kept, since reading it at each step would lay the page out twice.
    this.#size = { width: element.clientWidth, height: element.clientHeight };
    this.#resizes = new ResizeObserver(([{ contentRect }]) => {
      this.#size = contentRect;
      Camera.#followAll(false);
    });
    cameras.add(this);
    this.#resizes.observe(element);
    element.addEventListener("wheel", (event) => this.#zoom(event), { passive: false });
    element.addEventListener("pointerdown", (event) => this.#grab(event));
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener(
      "click",
      (event) => this.#isDragging && event.stopImmediatePropagation(),
      true,
    );
    element.addEventListener("pointerup", () => setTimeout(() => (this.#isDragging = false)));
  }

  destroy() {
    this.#resizes.disconnect();
    cameras.delete(this);
    Camera.#followAll(false);
  }

  /**
   * Brings the drawing into view. Its `bounds` are left, top, right and bottom.
   * @type {(bounds: number[], glides: boolean) => void}
   */
  frame(bounds, glides) {
    if (String(bounds) === String(this.#bounds)) return;
    this.#bounds = bounds;
    Camera.#followAll(glides);
  }

  /** @param {boolean} glides */
  fit(glides) {
    this.#element.classList.remove("moved");
    Camera.#followAll(glides);
  }

  /**
   * Returns the pointer's position in the drawing's own units.
   * @type {(event: MouseEvent) => {x: number, y: number}}
   */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.#element.getBoundingClientRect();
    const { x, y, scale } = this.view;
    return { x: (clientX - left - x) / scale, y: (clientY - top - y) / scale };
  }

  /** @param {boolean} glides */
  static #followAll(glides) {
    const shown = [...cameras].filter((camera) => camera.#size.width && camera.#size.height);
    const tallest = Math.max(...shown.map((camera) => camera.#bounds[3] - camera.#bounds[1]));
    const scales = shown.map((camera) => {
      const [left, , right] = camera.#bounds;
      return Math.min(camera.#size.width / (right - left), camera.#size.height / tallest);
    });
    for (const camera of shown) camera.#follow(Math.min(LARGEST_SCALE, ...scales), tallest, glides);
  }

  /**
   * Centres the drawing as if it were as tall as the tallest, so that all stand on one floor.
   * @type {(scale: number, tallest: number, glides: boolean) => void}
   */
  #follow(scale, tallest, glides) {
    if (this.#element.matches(".moved")) return;
    const { width, height } = this.#size;
    const [left, , right, bottom] = this.#bounds;
    const x = (width - scale * (left + right)) / 2;
    const y = (height + scale * tallest) / 2 - scale * bottom;
    if (x !== this.view.x || y !== this.view.y || scale !== this.view.scale) {
      this.#show({ x, y, scale }, glides);
    }
  }

  /** @type {(view: Camera["view"], glides: boolean) => void} */
  #show(view, glides) {
    this.view = view;
    this.#layer.style.transition = glides ? "" : "none";
    this.#layer.style.transform = `translate(${view.x}px, ${view.y}px) scale(${view.scale})`;
    this.#element.classList.toggle("far", view.scale < DETAIL_FROM_SCALE);
  }

  /** @param {Camera["view"]} view */
  #takeOver(view) {
    this.#element.classList.add("moved");
    this.#show(view, false);
  }

  /**
   * Zooms so that what is under the pointer stays there.
   * @param {WheelEvent} event
   */
  #zoom(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1);
    const { x, y, scale: old } = this.view;
    const wanted = old * Math.exp(-pixels * ZOOM_PER_PIXEL);
    const scale = Math.min(LARGEST_SCALE, Math.max(SMALLEST_SCALE, wanted));
    const point = this.pointOf(event);
    this.#takeOver({ x: x + point.x * (old - scale), y: y + point.y * (old - scale), scale });
  }

  /**
   * Lets the mouse take hold of the drawing. A finger scrolls the page instead.
   * @param {PointerEvent} event
   */
  #grab({ pointerType, button, clientX, clientY }) {
    this.#grip = pointerType === "mouse" && button === 0 ? { x: clientX, y: clientY } : null;
  }

  /** @param {PointerEvent} event */
  #drag({ buttons, clientX, clientY, pointerId }) {
    if (!buttons) this.#grip = null;
    if (!this.#grip) return;
    const [across, down] = [clientX - this.#grip.x, clientY - this.#grip.y];
    if (!this.#isDragging && Math.hypot(across, down) < DRAG_FROM_PIXELS) return;
    this.#element.setPointerCapture(pointerId);
    [this.#grip, this.#isDragging] = [{ x: clientX, y: clientY }, true];
    this.#takeOver({ ...this.view, x: this.view.x + across, y: this.view.y + down });
  }
}
