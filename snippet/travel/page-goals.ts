import { now } from "../now.ts";
import { endedPageView, pageView } from "../refresh.ts";
import { isAllowed } from "../visitor/tracking.ts";

// A redirect makes two pages of one page view. A goal that both reach as they load must count once, as in the control.

/** After this the redirect has failed or is very slow, and the visitor is using this page after all. */
const LEAVING_MS = 3000;

/** What the pages before this one have reported, and this one has not repeated yet. */
export const reachedBefore = /* @__PURE__ */ new Set<string>();
const reachedHere: string[] = [];
let leftAt = 0;

/** Returns the goals that the destination must not repeat. From now on, goals are the destination's to report. */
export const handOverGoals = () => {
  leftAt = now();
  return [...reachedBefore, ...reachedHere.splice(0)];
};

export const countsOnThisPage = (goal: string) => {
  if (now() - leftAt < LEAVING_MS) return false;
  // Before consent the goal is only held, and is lost with this page.
  if (endedPageView === pageView && isAllowed()) reachedHere.push(goal);
  return !(pageView === 1 && reachedBefore.delete(goal));
};
