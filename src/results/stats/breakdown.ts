import type { Store } from "../store/store.ts";
import type { Assessment } from "./assess.ts";
import { Counts, RunningCounts, traitsIn } from "./counts.ts";
import { resultsOf, type Slice, sliceOf } from "./goal-results.ts";
import { populations } from "./query.ts";
import { closedThru } from "./trial.ts";

export interface Breakdown {
  /** Each day with data, and all days up to it. */
  days: { day: string; choices: Slice }[];
  traits: { trait: string; choices: Slice }[];
}

/** The goal of the verdict, over time and by trait. */
export async function buildBreakdown(
  { trial, widths, verdictWidths }: Assessment,
  store: Store,
): Promise<Breakdown> {
  const { agent, query, goal, now } = trial;
  const [soFar, closed] = [new RunningCounts(), new RunningCounts()];
  const days = trial.all.byDay.map(([day, { rows }], index, { length }) => {
    const { counts } = populations(soFar.add(rows).counts, query);
    if (!goal?.windowDays || day <= closedThru(goal, now)) closed.add(rows);
    const { compared } = populations(closed.counts, query);
    // With a window, the look that took in a day's visitors came later, and the last one stands for it.
    const isLatest = index === length - 1 || goal?.windowDays;
    return {
      day,
      choices: resultsOf(trial, goal, counts, compared, verdictWidths(isLatest ? undefined : day)),
    };
  });

  const by = goal?.windowDays ? (["traits", "day"] as const) : (["traits"] as const);
  const traits = new Counts(await store.totals({ ...query, agent: agent.code, by: [...by] }))
    .sortedGroups(traitsIn)
    .map(([trait, counts]) => ({ trait, choices: sliceOf(trial, goal, counts, widths) }));
  return { days, traits };
}
