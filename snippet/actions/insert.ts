import { watch } from "../page/watch.ts";
import type { Position, Run } from "../types.ts";
import { type Markup, madeAt } from "./build.ts";
import { placeMarkup } from "./place.ts";
import { keepRendered, type Visual } from "./visual.ts";

/**
 * Handles `wa-insert`. Carousels, `innerHTML +=` and cached pages copy an insert along with its target,
 * which would then get a second one. The compiler marks what is inserted, so that copies can go.
 */
export const insert = (node: Visual & { _markup: Markup[]; _position: Position }, run: Run) => {
  run._copies ||= watch(run, [`[data-waxwing="${SETTINGS.global}"]`], (marked) => {
    for (const element of marked) if (!madeAt.has(element)) element.remove();
  });
  keepRendered(node, run, (element, change) => placeMarkup(change, node._markup, element, node._position));
};
