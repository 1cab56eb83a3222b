// What the app and an exported page both start with.

import { startGraphs } from "../graph/graphs.js";
import { fitClauses } from "./clause_fit.js";
import { ignoreSecondClicks } from "./double_clicks.js";
import { keepCursorsInView } from "./drawing.js";
import { closeDropDownsOnClick } from "./drop_downs.js";
import { followFocus } from "./focus.js";
import { listen } from "./input.js";
import { offerPresenting } from "./presenting.js";
import { sendPressesTo } from "./presses.js";
import { explainTerms } from "./terms.js";

/** @param {import("./presses.js").Responder} responder */
export function startPage(responder) {
  sendPressesTo(responder);
  ignoreSecondClicks();
  listen();
  followFocus();
  closeDropDownsOnClick();
  explainTerms();
  startGraphs();
  fitClauses();
  keepCursorsInView();
  offerPresenting();
}
