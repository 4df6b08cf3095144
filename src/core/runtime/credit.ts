import type { Seen } from "../conditions/visit.ts";
import type { RuntimeGoal } from "./types.ts";

// Which goals count, and for whom: the same rules in the page, in Node and behind REST.

/** A goal without a value is always in range. NaN is outside every bound that the goal has. */
export const isInRange = (goal: RuntimeGoal, value?: number) =>
  value == null || ((goal._min == null || value >= goal._min) && (goal._max == null || value <= goal._max));

/**
 * Counts a goal for those of its agents that have selected for the visitor and are under its limit.
 * Returns their choices, by agent.
 */
export const creditAgents = (
  goal: RuntimeGoal,
  seen: Seen,
  remember: (key: string, count: number) => void,
) => {
  const credited: Record<string, string> = {};
  for (const agent of goal._agents) {
    const countKey = `${agent} ${goal._code}`;
    const choice = seen[agent];
    const count = Number(seen[countKey]) || 0;
    if (typeof choice !== "string" || count >= goal._limit) continue;
    remember(countKey, count + 1);
    credited[agent] = choice;
  }
  return credited;
};
