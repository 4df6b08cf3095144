import { isDeepStrictEqual } from "node:util";
import { addDays } from "../../../base/time.ts";
import type { TestPlan } from "../../../project/schema/agent.ts";
import { MIN_DAYS } from "../design/always-valid.ts";
import type { Trial } from "../trial.ts";

export interface PlanPeriod {
  /** Empty for the first. */
  from: string;
  plan?: TestPlan;
}

/** The plans that a test has had, oldest first. One that was replaced before the first possible verdict is not among them. */
export function plansOf({ agent, states, all, dayOf, followsPlan }: Trial): PlanPeriod[] {
  if (!followsPlan) return [{ from: "" }];
  const firstDay = all.byDay[0]?.[0];
  const firstVerdict = firstDay && addDays(firstDay, MIN_DAYS);
  let periods: PlanPeriod[] = [{ from: "", plan: agent.plan }];
  const known = states.of(agent.code);
  for (const [index, { since, plan }] of known.entries()) {
    const from = dayOf(since);
    // Nothing is known of the time before a server first saw the agent, so a plan of that day stands for it too.
    const isFirst = !index || (!periods[0]?.plan && from === dayOf(known[0]?.since ?? since));
    if (isFirst || !firstVerdict || from < firstVerdict) periods = [{ from: "", plan }];
    else {
      // A change that was undone on the same day was never in force at a look.
      periods = periods.filter((period) => period.from !== from);
      if (!isDeepStrictEqual(periods.at(-1)?.plan, plan)) periods.push({ from, plan });
    }
  }
  return periods;
}
