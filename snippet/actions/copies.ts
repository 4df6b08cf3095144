import { attempt } from "../attempt.ts";
import { withRealDom } from "../hydration/cover.ts";
import { watch } from "../page/watch.ts";
import { onEnd } from "../scope.ts";
import type { Run } from "../types.ts";
import { madeAt } from "./build.ts";

/** The compiler puts this attribute on the outermost elements of our HTML. */
export const MARK = "data-waxwing";

/** Carousels, `innerHTML +=` and cached pages copy our HTML along with its target, which would then have it twice. */
export const removeCopies = (run: Run) => {
  run._copies ||= watch(run, [`[${MARK}="${SETTINGS.global}"]`], (marked) => {
    for (const element of marked) if (!madeAt.has(element)) element.remove();
  });
};

const SNAPSHOT_EVENT = "htmx:beforeHistorySave";

/**
 * htmx saves the page as HTML, to show it on Back. Moves and bare text could not be told from the page's own
 * there, so they are reverted for that moment. The watcher sees that as the page's doing, and renders again.
 */
export const beforeSnapshot = (run: Run, revert: () => void) => {
  const listener = () => attempt(() => withRealDom(revert));
  addEventListener(SNAPSHOT_EVENT, listener);
  onEnd(run, () => removeEventListener(SNAPSHOT_EVENT, listener));
};
