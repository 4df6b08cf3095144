import { watchers } from "../page/watch.ts";
import type { Run } from "../types.ts";
import { madeAt } from "./build.ts";

/** The compiler puts this attribute on the outermost elements of our HTML. */
export const MARK = "data-waxwing";

/** Carousels, `innerHTML +=` and cached pages copy our HTML along with its target, which would then have it twice. */
export const removeCopies = (run: Run) => {
  run._copies ||= watchers._watch(run, [`[${MARK}="${SETTINGS.global}"]`], (marked) => {
    for (const element of marked) if (!madeAt.has(element)) element.remove();
  });
};
