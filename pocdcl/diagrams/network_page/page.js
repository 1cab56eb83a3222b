// Draws the nodes and edges that pyvis put into the page, and sets a selected level's arrows apart.
// A page that frames this one may send {scheme, level}, and is sent {close}.

/** @typedef {{id: number, name?: string, label: string, title?: string, role?: string, group?: string}} Level */
/** @typedef {{id: number, from: number, to: number, hidden?: boolean, dashes?: boolean, smooth?: object}} Edge */
/** @typedef {[line: string, fill: string]} Colours */

/** @param {string} selector */
const one = (selector) => /** @type {HTMLSelectElement} */ (document.querySelector(selector));
/** @type {any} */
const library = Reflect.get(window, "vis");
/**
 * @type {{heading: string, options: Record<string, any>, nodes: Level[], edges: Edge[],
 *   palette: Record<string, [light: Colours, dark: Colours, badge: string]>}}
 */
const data = JSON.parse(one("#data").textContent);
const levels = new Map(data.nodes.map((level) => [level.id, level]));
const allEdges = data.edges.map((edge, id) => ({ ...edge, id }));
// A curve that a program chose for all edges replaces ours for the long ones.
if (data.options.edges?.smooth?.enabled) for (const edge of allEdges) delete edge.smooth;
if (one("#options")) {
  const { configure } = data.options;
  const given = configure.constructor === Object ? configure : { filter: configure };
  data.options.configure = { ...given, container: one("#options") };
}
const edges = new library.DataSet(allEdges.filter((edge) => !edge.hidden));
const network = new library.Network(one("#network"), { nodes: data.nodes, edges }, data.options);

const SIDES = /** @type {const} */ ([
  { heading: "It depends on", own: "to", other: "from", colours: ["#1b2330", "#e6eaf0"] },
  { heading: "It is needed by", own: "from", other: "to", colours: ["#5b34c9", "#b9a2ff"] },
]);
const READABLE_SCALE = 0.9;
const CLIPPED_FROM_SCALE = 0.25; // Clipping is slow, and smaller boxes show too little to need it.
const VEIL = 0.78;

let isDark = false;
/** @type {Level | undefined} */
let selected;
/** @type {Edge[]} */
let ownEdges = [];

/** @param {string} name */
const cssValue = (name) => getComputedStyle(document.body).getPropertyValue(name);
/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
/** @param {Level | undefined} level */
const nameOf = (level) => level?.name ?? String(level?.label);

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} className
 */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {boolean} dark */
function setScheme(dark) {
  isDark = document.documentElement.classList.toggle("dark", dark);
  const groups = Object.entries(data.palette).map(([role, [light, darker]]) => {
    const [border, fill] = dark ? darker : light;
    // An arrow that passes behind a box shows through it, and so does not seem to end there.
    const color = { border, background: `${fill}c0`, highlight: { border, background: fill } };
    const shapeProperties = { borderDashes: role === "deleted" && [4, 3] };
    return [role, { color, shapeProperties, font: { color: cssValue("--ink") } }];
  });
  const [line] = data.palette.plain[dark ? 1 : 0];
  network.setOptions({
    groups: Object.fromEntries(groups),
    edges: { color: { color: line, highlight: cssValue("--ink"), inherit: false } },
  });
  // Colours that a program chose come before ours.
  const { groups: ownGroups = {}, edges: { color = {} } = {} } = data.options;
  network.setOptions({ groups: ownGroups, edges: { color } });
  select(selected?.id);
}

/** @param {number | undefined} id */
function select(id) {
  edges.remove(ownEdges);
  edges.add(ownEdges.filter((edge) => !edge.hidden));
  selected = id === undefined ? undefined : levels.get(id);
  ownEdges = allEdges.filter((edge) => edge.from === id || edge.to === id);
  for (const { own, colours } of SIDES) {
    const colour = colours[Number(isDark)];
    const look = { hidden: false, width: 2, color: { color: colour, highlight: colour } };
    edges.update(ownEdges.filter((edge) => edge[own] === id).map((edge) => ({ ...edge, ...look })));
  }
  network.selectNodes(selected ? [id] : [], false);
  one("select").value = String(selected?.id ?? "");
  one("aside").replaceChildren(...(selected ? describe(selected) : introduction()));
}

/** @param {number | undefined} id */
function goTo(id) {
  select(id);
  if (selected) network.focus(id, { scale: Math.max(network.getScale(), READABLE_SCALE) });
}

function introduction() {
  const implied = allEdges.filter((edge) => edge.hidden).length;
  const roles = new Map(
    data.nodes.filter(({ role }) => role).map(({ group, role }) => [group, role]),
  );
  const lines = [
    "Select a level to see its own arrows. Drag a level or the background, and scroll to zoom.",
    "An arrow leads from a level up to one that depends on it.",
    allEdges.some((edge) => edge.dashes) && "A dashed arrow is a true-watch edge.",
    implied &&
      `Left out: ${counted(implied, "edge")} that others imply. Selecting a level shows all of its own.`,
  ];
  const legend = [...roles].map(([group, role]) => {
    const [light, dark, badge] = data.palette[String(group)];
    const [entry, mark] = [element("p", String(role), "soft"), element("b", badge)];
    [mark.style.color, mark.style.background] = isDark ? dark : light;
    entry.prepend(mark);
    return entry;
  });
  return [
    ...lines.flatMap((line, index) => (line ? [element("p", line, index ? "soft" : "")] : [])),
    ...legend,
  ];
}

/** @param {Level} level */
function describe(level) {
  const sections = SIDES.flatMap(({ heading, own, other, colours }) => {
    const ends = ownEdges.filter((edge) => edge[own] === level.id).map((edge) => edge[other]);
    if (!ends.length) return [];
    const section = element("section", "");
    section.style.setProperty("--arrows", colours[Number(isDark)]);
    section.append(element("h2", `${heading} ${counted(ends.length, "level")}`));
    for (const id of ends.sort((a, b) => a - b)) {
      section
        .appendChild(element("button", nameOf(levels.get(id))))
        .addEventListener("click", () => {
          goTo(id);
          one("aside").focus();
        });
    }
    return [section];
  });
  const none = element(
    "p",
    level.id ? "It has no edge." : "It needs no edge: it lies below every level.",
    "soft",
  );
  return [element("p", level.title ?? nameOf(level)), ...(sections.length ? sections : [none])];
}

/**
 * Veils the graph, and draws the selected level's neighbours again, with its arrows over every box.
 * @param {CanvasRenderingContext2D} context
 */
function drawSelection(context) {
  if (!selected) return;
  context.save();
  context.resetTransform();
  Object.assign(context, { globalAlpha: VEIL, fillStyle: cssValue("--paper") });
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.restore();
  const ends = new Set([selected.id, ...ownEdges.flatMap((edge) => [edge.from, edge.to])]);
  for (const id of ends) network.body.nodes[id].draw(context);
  for (const { id } of ownEdges) {
    network.body.edges[id]?.draw(context);
    network.body.edges[id]?.drawArrows(context);
  }
}

/** vis draws an edge between its boxes' centres, which would strike through their text. */
function endEdgesAtTheirBoxes() {
  const [anyEdge] = Object.values(network.body.edges);
  if (!anyEdge) return;
  const prototype = Object.getPrototypeOf(anyEdge);
  const drawWhole = prototype.draw;
  prototype.draw = function (/** @type {CanvasRenderingContext2D} */ context) {
    context.save();
    if (network.getScale() >= CLIPPED_FROM_SCALE) {
      const outside = new Path2D("M-1e6-1e6H1e6V1e6H-1e6Z");
      for (const { x, y, shape } of [this.from, this.to]) {
        outside.rect(x - shape.width / 2, y - shape.height / 2, shape.width, shape.height);
      }
      context.clip(outside, "evenodd");
    }
    drawWhole.call(this, context);
    context.restore();
  };
}

const fit = () => network.fit({ maxZoomLevel: 1.6 });

document.title = one("h1").textContent = data.heading;
one("select").append(
  new Option("none", ""),
  ...data.nodes.map((level) => new Option(nameOf(level), String(level.id))),
);
one("select").addEventListener("change", () =>
  goTo(data.nodes[one("select").selectedIndex - 1]?.id),
);
one("#fit").addEventListener("click", fit);
network.on("afterDrawing", drawSelection);
network.on("click", (/** @type {{nodes: number[]}} */ { nodes }) => select(nodes[0]));
network.on(
  "dragStart",
  (/** @type {{nodes: number[]}} */ { nodes }) => nodes.length && select(nodes[0]),
);
network.on("resize", fit);
addEventListener(
  "keydown",
  ({ key }) => key === "Escape" && parent.postMessage({ close: true }, "*"),
);
addEventListener("message", ({ source, data: { scheme, level } }) => {
  if (source !== parent || !scheme) return;
  setScheme(scheme === "dark");
  select(level);
});
endEdgesAtTheirBoxes();
setScheme(matchMedia("(prefers-color-scheme: dark)").matches);
fit();
