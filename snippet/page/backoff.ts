import { reportError } from "../report/errors.ts";
import { end } from "../scope.ts";
import { hide } from "./hide.ts";
import { query } from "./query.ts";
import { rescan, unwatch, type Watcher } from "./watch.ts";

const EDITS_PER_FRAME = 50;

export const isResting = (watcher: Watcher) => (watcher._edits as number) > EDITS_PER_FRAME;

/** A rest that begins during a frame's callbacks lasts past its paint, which must not show the original. */
export const prehideResting = (watcher: Watcher) => {
  for (const element of watcher._run ? query(watcher._target) : []) hide(watcher, element, 100);
};

/**
 * A page whose observer undoes our edit would trade microtasks with us for ever, so a watcher rests once it
 * has edited too often, until just before the next paint. Nothing but microtasks can run between two
 * frame callbacks. If it has tired again by the second, the page is answering us, not merely busy.
 */
export const countEdit = (watcher: Watcher) => {
  const edits = watcher._edits || 0;
  watcher._edits = edits + 1;
  if (edits) return;
  requestAnimationFrame(() => {
    const rested = isResting(watcher);
    watcher._edits = 0;
    if (rested) rescan(watcher);
  });
  requestAnimationFrame(() => {
    if (!isResting(watcher)) return;
    unwatch(watcher);
    if (watcher._run) end(watcher._run);
    reportError(watcher._run, `Backed off: the page keeps undoing the change to ${watcher._target[0]}`);
  });
};
