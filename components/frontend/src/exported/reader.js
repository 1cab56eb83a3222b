// Answers calls from the frames in the file, in the server's place. See frames/exploring.py.

import { select } from "../commands.js";
import { PackedTexts } from "../packing.js";
import { find, part, root, toast } from "../page/dom.js";
import { draw } from "../page/drawing.js";
import { startPage } from "../page/start.js";
import { followTheme } from "../page/theme.js";
import { removeLiveControls } from "./live_controls.js";

/** @import { Call } from "../commands.js" */

/**
 * @typedef {object} MappedFrame
 * @property {number} plain The plain frame of the same place.
 * @property {string[]} [lit]
 * @property {Record<string, number>} [next] Frames, by the number of the call that leads there.
 * @property {number} [rightAnswer] The number of that call, while a question is open.
 * @property {number[]} [refused] The numbers of its moves that need the server.
 * @property {number} position Only a plain frame has this,
 * @property {Record<string, number>} looks and these: frames, by the numbers of their views' calls.
 */

/**
 * @typedef {object} FrameMap As frames/frame_map.py writes it.
 * @property {Call[]} calls
 * @property {number[]} clearing
 * @property {Record<string, string>} kinds
 * @property {string} positionCommand
 * @property {MappedFrame[]} frames
 * @property {import("../packing.js").Packed[]} texts
 */

/** @type {FrameMap} The map of the frames, which loader.js has left here. */
const map = Reflect.get(window, "pocdclFrames");
const texts = new PackedTexts();
const callNumbers = new Map(map.calls.map((call, number) => [JSON.stringify(call), number]));
const reader = {
  frame: 0,
  /** @type {Map<string, Call>} The calls of the kind "view" that are in force, by what they set. */
  views: new Map(),
  /** @type {Call | null} */
  selection: null,
};
const [SELECT] = select("");
const NO_CALL = -1;
const LEFT_OUT = {
  move: "This file goes no further that way. The pocdcl app has the whole run.",
  answer: "That answer is wrong. This file has no room to say why; the pocdcl app can.",
  view: "This file has no room for that view at this step. The pocdcl app has them all.",
  selection: "This file has no room to explain that here. The pocdcl app can.",
};

/** @param {Call} call */
const numberOf = (call) => callNumbers.get(JSON.stringify(call)) ?? NO_CALL;
const plainFrame = () => map.frames[reader.frame].plain;

/** @param {Call} call */
function send(call) {
  const kind = map.kinds[call[0]];
  const rightAnswer = map.calls[map.frames[plainFrame()].rightAnswer ?? NO_CALL];
  if (call[0] === SELECT) changeSelection(call);
  else if (call[0] === rightAnswer?.[0]) answer(call, rightAnswer);
  else if (kind === "view") changeView(call);
  else if (kind === "detail") showDetail(call);
  else if (call[0] === map.positionCommand) walkTo(String(call[1]).replaceAll(",", "").trim());
  else move(call, LEFT_OUT.move);
}

/**
 * Answers the open question with the `given` options.
 * The file holds one answer for each first mistake: see `Question.distinct_answers`.
 * @type {(given: Call, right: Call) => void}
 */
function answer(given, right) {
  const [ticked, solution] = [given, right].map((call) =>
    String(call[1]).split("\n").filter(Boolean),
  );
  const wrong = ticked.find((label) => !solution.includes(label));
  const missed = solution.findIndex((label) => !ticked.includes(label));
  if (wrong) move([given[0], wrong], LEFT_OUT.answer);
  else if (missed >= 0) move([given[0], solution.slice(0, missed).join("\n")], LEFT_OUT.answer);
  else move(right, LEFT_OUT.move);
}

/** @type {(call: Call, ifLeftOut: string) => void} */
function move(call, ifLeftOut) {
  const target = map.frames[plainFrame()].next?.[numberOf(call)];
  if (target === undefined) return show(reader.frame, ifLeftOut);
  if (["page", "destination"].includes(map.kinds[call[0]])) openAfresh(target);
  else arriveAt(target);
}

/**
 * Shows a plain frame with the view that it asks for, and not with the reader's last one.
 * @param {number} plain
 */
function openAfresh(plain) {
  Object.assign(reader, { views: new Map(), selection: null });
  arriveAt(plain);
  const look = find(root, "[data-look]")?.dataset.look;
  if (look) changeView(JSON.parse(look));
}

/**
 * Goes to the typed step by Step and Back, and so stays on the reader's own branch.
 * @param {string} typed
 */
function walkTo(typed) {
  if (!/^\d+$/.test(typed)) return show(reader.frame, "The step must be a whole number.");
  let frame = plainFrame();
  const distance = () => Number(typed) - map.frames[frame].position;
  const direction = Math.sign(distance());
  while (direction * distance() > 0) {
    const ways = Object.entries(map.frames[frame].next ?? {});
    const way = ways.find(
      ([call]) => map.kinds[map.calls[Number(call)][0]] === (direction > 0 ? "step" : "back"),
    );
    if (!way || way[1] === frame) break;
    frame = way[1];
  }
  arriveAt(frame);
  const goesOn = direction < 0 || !find(root, "button.step:disabled");
  if (direction * distance() > 0 && goesOn) tell(LEFT_OUT.move);
}

/** @param {number} plain */
function arriveAt(plain) {
  const views = [...reader.views.values()];
  const selected = reader.selection ? frameWith(plain, [...views, reader.selection]) : undefined;
  if (selected !== undefined) return show(selected);
  reader.selection = null;
  // If all the views are not there together, the latest matters most.
  const frame = frameWith(plain, views);
  show(
    frame ?? frameWith(plain, views.slice(-1)) ?? plain,
    frame === undefined ? LEFT_OUT.view : "",
  );
}

/** @type {(plain: number, calls: Call[]) => number | undefined} */
function frameWith(plain, calls) {
  const { looks } = map.frames[plain];
  const numbers = calls.map(numberOf).filter((number) => looks[number] !== plain);
  return numbers.includes(NO_CALL) ? undefined : looks[numbers.sort((a, b) => a - b).join()];
}

/** @param {Call} call */
function changeView(call) {
  const setting = JSON.stringify(call.slice(0, -1));
  reader.views.delete(setting);
  if (!map.clearing.includes(numberOf(call))) reader.views.set(setting, call);
  reader.selection = null;
  arriveAt(plainFrame());
}

/** @param {Call} call */
function changeSelection(call) {
  const [plain, views, key] = [plainFrame(), [...reader.views.values()], String(call[1])];
  const hasDetail = !Object.values(map.frames[plain].looks).includes(reader.frame);
  if (!key || key === reader.selection?.[1]) {
    reader.selection = null;
    return hasDetail ? show(reader.frame) : arriveAt(plain);
  }
  reader.selection = call;
  const frame = hasDetail ? undefined : frameWith(plain, [...views, call]);
  if (frame !== undefined) return show(frame);
  show(hasDetail ? reader.frame : (frameWith(plain, views) ?? plain), LEFT_OUT.selection, [key]);
}

/** @param {Call} call */
function showDetail(call) {
  const unselected = frameWith(plainFrame(), [...reader.views.values()]);
  const from = Object.values(map.frames[plainFrame()].looks).includes(reader.frame)
    ? unselected
    : reader.frame;
  const target = from === undefined ? from : map.frames[from].next?.[numberOf(call)];
  if (target === undefined) return show(reader.frame, LEFT_OUT.view);
  reader.selection = null;
  show(target);
}

/** @type {(frame: number, message?: string, lit?: string[]) => void} */
function show(frame, message = "", lit = map.frames[frame].lit ?? []) {
  reader.frame = frame;
  const kindOf = (/** @type {Call} */ call) =>
    map.frames[frame].refused?.includes(numberOf(call)) ? undefined : map.kinds[call[0]];
  draw({ html: texts.get(frame), lit }, (fresh) => removeLiveControls(fresh, kindOf));
  tell(message);
}

/** @param {string} message */
function tell(message) {
  find(root, "#left-out")?.remove();
  if (message) root.append(toast("left-out", "passing", message));
}

for (const packed of map.texts) texts.add(packed);
removeLiveControls(part(document, "header"), () => undefined);
part(document, "main").append(root);
followTheme();
startPage({ send, isBehind: false, isOpening: false, isCutOff: false });
openAfresh(0);
root.ariaBusy = "false";
