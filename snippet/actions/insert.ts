import { isTranslated } from "../page/translation.ts";
import type { Position, Run } from "../types.ts";
import { isText, type Markup } from "./build.ts";
import { removeCopies } from "./copies.ts";
import { giveUpTaken, placeMarkup } from "./place.ts";
import { keepRendered, type Visual } from "./visual.ts";

/** Handles `wa-insert`. */
export const insert = (node: Visual & { _markup: Markup[]; _position: Position }, run: Run) => {
  removeCopies(run);
  keepRendered(node, run, (element, change) => {
    // A translator replaces bare text with its own. Putting ours back would show both.
    if (change._nodes?.some(isText) && isTranslated(element.parentElement ?? element, change)) return;
    giveUpTaken(change, node._markup);
    placeMarkup(change, node._markup, element, node._position);
  });
};
