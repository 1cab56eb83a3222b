// The level graph: one vis network that lives on, so that zoom and pan survive each step.

const GLIDE_MS = 160;
const LARGEST_SCALE = 1.3;
const DASHES = { solid: false, dashed: [7, 5], dotted: [1, 5] };

class LevelGraph {
  constructor(element) {
    Object.assign(this, { element, levels: new Map(), lit: new Set(), previewed: null });
    this.look = readLook(element);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    const network = new vis.Network(element, { nodes: this.nodes, edges: this.edges }, {
      autoResize: false,
      physics: false,
      layout: { improvedLayout: false },
      interaction: { hover: true, dragNodes: false, selectable: false, zoomSpeed: 0.5 },
      nodes: { ctxRenderer: (shape) => this.render(shape) },
      edges: { chosen: false, arrowStrikethrough: false, arrows: { to: { enabled: true, scaleFactor: 0.55 } } },
    });
    this.network = element.network = network;
    network.on("beforeDrawing", () => (this.look.scale = network.getScale()));
    network.on("afterDrawing", () => this.data && (element.dataset.step = this.data.step));
    network.on("zoom", () => (this.movedByUser = true));
    network.on("dragging", () => (this.movedByUser = true));
    network.on("click", ({ pointer }) => this.click(pointer.DOM));
    element.addEventListener("pointermove", (e) => this.hover({ x: e.offsetX, y: e.offsetY }));
    element.addEventListener("pointerleave", () => this.hover(null));
    this.resizes = new ResizeObserver(() => this.resize());
    this.resizes.observe(element);
  }

  destroy() {
    cancelAnimationFrame(this.gliding);
    this.resizes.disconnect();
    this.network.destroy();
  }

  update(lit) {
    const source = this.element.dataset.graph;
    const before = this.data;
    if (source !== this.source) [this.source, this.data] = [source, JSON.parse(source)];
    if (before?.run !== this.data.run) this.movedByUser = false;
    if (before?.step !== this.data.step) this.tip(null);
    this.lit = lit;
    if (before === this.data) return this.restyle();

    const from = this.network.getPositions();
    const nodes = this.data.nodes;
    this.levels = new Map(nodes.map((node) => [node.id, node]));
    this.edges.clear();
    this.nodes.remove(this.nodes.getIds().filter((id) => !this.levels.has(id)));
    this.nodes.update(nodes.map(({ id, shape, x, y }) => ({ id, shape, x, y })));
    const isNeighbour = before && Math.abs(parseInt(before.step) - parseInt(this.data.step)) < 2;
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.glide(from, isNeighbour && !calm && before.run === this.data.run ? GLIDE_MS : 0);
    this.restyle();
  }

  // Moves the nodes from where they were, and the view unless the user has taken it over.
  glide(from, duration) {
    const { network } = this;
    const moved = this.data.nodes.filter(({ id, x, y }) => from[id] && (from[id].x !== x || from[id].y !== y));
    const [start, old] = [performance.now(), { ...network.getViewPosition(), scale: network.getScale() }];
    const goal = this.movedByUser ? old : this.framing();
    const still = !moved.length && Math.abs(old.scale - goal.scale) + Math.abs(old.y - goal.y) < 0.01;
    const frame = () => {
      const t = still || !duration ? 1 : Math.min((performance.now() - start) / duration, 1);
      const mix = (a, b) => a + (b - a) * t * (2 - t);
      this.nodes.update(moved.map(({ id, x, y }) => ({ id, x: mix(from[id].x, x), y: mix(from[id].y, y) })));
      if (!this.movedByUser) {
        const position = { x: mix(old.x, goal.x), y: mix(old.y, goal.y) };
        network.moveTo({ position, scale: mix(old.scale, goal.scale) });
      }
      if (t < 1) this.gliding = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.gliding);
    frame();
  }

  framing() {
    const [left, top, right, bottom] = this.data.frame;
    const { clientWidth, clientHeight } = this.element;
    const scale = Math.min(LARGEST_SCALE, clientWidth / (right - left), clientHeight / (bottom - top)) || 1;
    return { x: (left + right) / 2, y: bottom - clientHeight / scale / 2, scale };
  }

  fit() {
    this.movedByUser = false;
    this.glide({}, 0);
  }

  resize() {
    if (!this.element.clientWidth) return;
    this.network.setSize("100%", "100%");
    this.glide({}, 0);
    this.network.redraw();
  }

  retheme() {
    this.look = readLook(this.element);
    this.restyle();
  }

  get preview() {
    return this.data.previews[this.previewed];
  }

  roleOf(id) {
    const role = this.levels.get(id).role;
    if (!this.preview) return role;
    if (this.preview.deletes.includes(id)) return "deleted";
    if (this.preview.saves.includes(id)) return "saved";
    return id === this.previewed ? role : "plain";
  }

  restyle() {
    const added = this.preview?.adds ?? [];
    this.edges.clear();
    this.edges.add([...this.data.edges, ...added].map((edge) => {
      const role = this.preview?.deletes.includes(edge.to) ? "deleted" : edge.role;
      const lit = this.lit.has(edge.id);
      const color = lit ? this.look.ink : this.look.roles[role].line;
      return {
        ...edge,
        color: { color, opacity: role === "deleted" ? 0.4 : 1 },
        width: lit || role === "candidate" ? 2.6 : 1.5,
        dashes: DASHES[edge.stroke],
        smooth: !!edge.bend && { type: edge.bend > 0 ? "curvedCW" : "curvedCCW", roundness: Math.abs(edge.bend) },
      };
    }));
    this.network.redraw();
  }

  render({ ctx, id, x, y }) {
    const level = this.levels.get(id);
    if (!level) return { drawNode() {}, nodeDimensions: { width: 1, height: 1 } };
    const node = { ...level, role: this.roleOf(id), lit: this.lit.has(id) };
    const [width, height] = level.extent;
    return { drawNode: () => paintLevel(ctx, x, y, node, this.look), nodeDimensions: { width, height } };
  }

  thingAt(point) {
    const { x, y } = this.network.DOMtoCanvas(point);
    const covers = (n) => Math.abs(x - n.x) <= n.extent[0] / 2 && Math.abs(y - n.y) <= n.extent[1] / 2;
    const edge = this.network.getEdgeAt(point);
    return this.data.nodes.find(covers) ?? this.data.edges.find(({ id }) => id === edge);
  }

  click(point) {
    const thing = this.thingAt(point);
    if (thing?.do) send(JSON.parse(thing.do));
    else select(thing?.id ?? "");
  }

  hover(point) {
    const thing = point && this.thingAt(point);
    this.element.style.cursor = thing ? "pointer" : "";
    previewChoice(thing?.do ? thing.id : null);
    this.tip(thing?.hint, point);
  }

  // The tip keeps to the half that the pointer is not in, so it never hides what it explains.
  tip(text, point) {
    this.tipElement ??= this.element.appendChild(document.createElement("div"));
    this.tipElement.textContent = text ?? "";
    this.tipElement.className = `tip ${point?.y < this.element.clientHeight / 2 ? "low" : "high"}`;
  }
}

const graphs = new Map();

function updateGraphs(root, lit) {
  for (const [element, graph] of graphs) {
    if (!element.isConnected) {
      graph.destroy();
      graphs.delete(element);
    }
  }
  for (const element of root.querySelectorAll("[data-graph]")) {
    if (!graphs.has(element)) graphs.set(element, new LevelGraph(element));
    graphs.get(element).update(lit);
  }
}

// Shows in the graph and the trail what choosing this level would do; null ends that.
function previewChoice(key) {
  for (const graph of graphs.values()) {
    if (graph.previewed === key) continue;
    graph.previewed = key;
    graph.restyle();
    for (const block of document.querySelectorAll("[data-block]")) {
      block.classList.toggle("doomed", !!graph.preview?.deletes.includes(block.dataset.block));
      block.classList.toggle("spared", !!graph.preview?.saves.includes(block.dataset.block));
    }
    for (const row of document.querySelectorAll("[data-preview]")) {
      row.classList.toggle("previewed", row.dataset.preview === key);
    }
  }
}
