import type { Position, Run } from "../types.ts";
import type { Markup } from "./build.ts";
import { placeMarkup } from "./place.ts";
import { keepRendered, type Visual } from "./visual.ts";

/** Handles `wa-insert`. */
export const insert = (node: Visual & { _markup: Markup[]; _position: Position }, run: Run) =>
  keepRendered(node, run, (element, change) => placeMarkup(change, node._markup, element, node._position));
