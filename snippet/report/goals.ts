import { reachedKey } from "../../src/core/conditions/visit.ts";
import { execute } from "../client-api.ts";
import { trace } from "../qa/trace.ts";
import { refresh } from "../refresh.ts";
import type { Fire, Goal } from "../types.ts";
import { recall, remember } from "../visitor/memory.ts";
import { isAllowed, track } from "../visitor/tracking.ts";
import { enqueue } from "./enqueue.ts";

/** Credits the goal to those of its agents that have selected for this visitor and are under its limit. */
export const reward = (goal: Goal, value?: unknown, command?: object) => {
  if (WITH.api)
    return track(
      () =>
        execute([{ ...command, g: goal._code, v: goal._valued && value !== "" ? value : undefined }]) &&
        WITH.history &&
        refresh(),
    );
  // Shop templates often print amounts as text.
  const v = value == null || value === "" ? undefined : Number(value);
  const sels: Record<string, string> = {};
  const tell = (ignored?: string) =>
    WITH.qa && trace({ type: "goal", goal: goal._code, value: v, sels, ignored });
  if (WITH.goalRange && v !== undefined && !(v >= (goal._min ?? v) && v <= (goal._max ?? v)))
    return tell("its value is out of range");
  if (WITH.qa && !isAllowed()) tell("it waits for consent");
  track(() => {
    let credited: boolean | undefined;
    for (const agent of goal._agents) {
      const key = `${agent} ${goal._code}`;
      const seen = recall();
      const choice = seen[agent];
      const count = Number(seen[key]) || 0;
      if (typeof choice !== "string" || count >= goal._limit) continue;
      remember(key, count + 1);
      sels[agent] = choice;
      credited = true;
    }
    if (credited) enqueue({ g: goal._code, v: Number.isFinite(v) ? v : undefined, sels });
    const to = WITH.remote && goal._remote;
    if (to) enqueue({ g: goal._code, v: Number.isFinite(v) ? v : undefined, to });
    if (WITH.history) {
      remember(reachedKey(goal._code), 1);
      refresh();
    }
    if (WITH.qa)
      tell(
        credited
          ? undefined
          : goal._agents.some((agent) => recall()[agent])
            ? "its limit is reached"
            : "none of its agents has selected",
      );
  });
};

export const rewardWhen =
  (goal: Goal): Fire =>
  (active, value) =>
    active && reward(goal, value);
