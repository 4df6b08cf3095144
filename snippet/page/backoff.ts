import { reportError } from "../report/errors.ts";
import { end } from "../scope.ts";
import { hide } from "./hide.ts";
import { query } from "./query.ts";
import type { Watcher } from "./watcher.ts";

// A page whose own observer undoes our edit would trade microtasks with us for ever, and freeze the tab.
// So a watcher that has edited too often within one frame is paused until just before the next paint.

const MAX_EDITS_PER_FRAME = 50;
/** Several frames, in case the next is late. */
const HIDE_MS = 100;

export const isPaused = (watcher: Watcher) => (watcher._edits as number) > MAX_EDITS_PER_FRAME;

/**
 * A watcher that is paused during a frame's own callbacks resumes only in the next frame. Its elements are
 * hidden meanwhile, or this frame would paint the original.
 */
export const hideWhilePaused = (watcher: Watcher) => {
  // A trigger's watcher has no run, and changes nothing.
  for (const element of watcher._run ? query(watcher._target) : []) hide(watcher, element, HIDE_MS);
};

/**
 * The first edit of a frame asks for two frame callbacks. The first resumes the watcher. Only microtasks can
 * run before the second, so if it is paused again by then, the page is undoing our edits, not merely busy.
 * https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#run-the-animation-frame-callbacks
 */
export const countEdit = (watcher: Watcher) => {
  const earlierEdits = watcher._edits || 0;
  watcher._edits = earlierEdits + 1;
  if (earlierEdits) return;
  requestAnimationFrame(() => {
    const wasPaused = isPaused(watcher);
    watcher._edits = 0;
    if (wasPaused) watcher._rescan();
  });
  requestAnimationFrame(() => {
    if (!isPaused(watcher)) return;
    watcher._stop();
    if (watcher._run) end(watcher._run);
    reportError(watcher._run, `Backed off: the page keeps undoing the change to ${watcher._target[0]}`);
  });
};
