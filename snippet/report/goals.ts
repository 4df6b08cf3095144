import { reachedKey } from "../../src/core/conditions/visit.ts";
import type { Reward as Credited, Worth } from "../../src/core/events.ts";
import { goalEvents, isInRange, noteOrder } from "../../src/core/runtime/credit.ts";
import { trace } from "../qa/trace.ts";
import { pageView, refresh } from "../refresh.ts";
import { countsOnThisPage } from "../travel/page-goals.ts";
import type { Fire, Given, Goal } from "../types.ts";
import { hasGaps, recall, remember } from "../visitor/memory.ts";
import { isAllowed, isRefused, track } from "../visitor/tracking.ts";
import { enqueue } from "./enqueue.ts";
import { whenAmountIsShown } from "./shown-amount.ts";
import { worthOf } from "./worth.ts";

const whyNotCredited = (goal: Goal, inRange: boolean) => {
  if (!inRange) return "its value is out of range";
  return goal._agents.some((agent) => recall()[agent])
    ? "its limit is reached"
    : "none of its agents has selected";
};

/** As the Runtime API's command does, a push may name the agents to credit. */
const narrowed = (goal: Goal, to: string[]): Goal => ({
  ...goal,
  _agents: goal._agents.filter((agent) => to.includes(agent)),
  _remote: goal._remote?.filter((agent) => to.includes(agent)),
});

const report = (goal: Goal, given: Given = {}) => {
  // Where no goal takes an amount, an endpoint of the site's own may still have a use for one.
  const worth: Worth = WITH.amounts ? worthOf(goal, given) : { v: Number(given.v) || undefined };
  const inRange = !WITH.goalRange || isInRange(goal, worth.v);
  const tellQa = (ignored?: string, sels = {}) =>
    trace({ type: "goal", goal: goal._code, value: worth.v, sels, ignored });
  if (WITH.qa && !isAllowed()) tellQa(isRefused ? "consent is refused" : "it waits for consent");
  track(() => {
    const copy = WITH.amounts && noteOrder(goal._code, worth, recall(), remember);
    if (copy === "repeat") return WITH.qa && tellQa("its order has been counted");
    const unknown = hasGaps() ? goal._agents : [];
    const elsewhere = WITH.remote ? [...new Set([...(goal._remote ?? []), ...unknown])] : unknown;
    const events = goalEvents(
      goal,
      worth,
      inRange,
      recall(),
      copy === "better" ? () => {} : remember,
      elsewhere,
    );
    for (const event of events) enqueue(event);
    if (WITH.history && inRange) {
      remember(reachedKey(goal._code), 1);
      refresh();
    }
    if (!WITH.qa) return;
    const sels = events.find((event): event is Credited => "g" in event)?.sels;
    tellQa(sels ? undefined : whyNotCredited(goal, inRange), sels);
  });
};

const completeAndReport = (goal: Goal, given: Given = {}) => {
  if (WITH.redirect && !countsOnThisPage(goal._code)) return;
  const meant = WITH.api && given.to ? narrowed(goal, given.to) : goal;
  if (WITH.shownAmount && goal._from && !isRefused && (given.v ?? "") === "")
    whenAmountIsShown(goal._from, !goal._isByVisitor && pageView > 1, (v) => report(meant, { ...given, v }));
  else report(meant, given);
};

/** Reports that the visitor has reached a goal. */
export const reward = WITH.api || WITH.shownAmount || WITH.redirect ? completeAndReport : report;

/** What a goal's triggers call. */
export const rewardWhen =
  (goal: Goal): Fire =>
  (active, given) =>
    active && reward(goal, given);
