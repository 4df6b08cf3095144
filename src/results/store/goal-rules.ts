import type { Goal } from "../../project/schema/settings.ts";
import type { GoalEvent, LeftOutEvent, Worth } from "./events.ts";

/** Nobody knows whether an amount with a problem is in range, and it stays a conversion. */
function isOutOfRange(goal: Goal, { value, problem }: Worth): boolean {
  const { min = -Infinity, max = Infinity } = goal.value ?? {};
  return !problem && (value < min || value > max);
}

/** A goal that was reached, as it is stored under the rules that the goal has now. */
export function underRules(goal: Goal, reached: Omit<GoalEvent, "kind" | "limit">): GoalEvent | LeftOutEvent {
  if (isOutOfRange(goal, reached)) return { ...reached, kind: "left-out", reason: "range" };
  // Every goal passes here, and a spread that adds fields would cost the collector a quarter of its rate.
  const { dataset, vid, id, ts, day, agents, vouched, order, value, problem, amount, currency } = reached;
  return {
    kind: "goal",
    dataset,
    vid,
    id,
    ts,
    day,
    goal: goal.code,
    agents,
    vouched,
    order,
    value,
    problem,
    amount,
    currency,
    limit: goal.limit,
    window: goal.windowDays ?? 0,
    cap: goal.value?.cap,
  };
}

/** A refund is capped like the order that it undoes. */
export const cappedValue = ({ value, cap = Infinity }: GoalEvent) => Math.max(-cap, Math.min(cap, value));
