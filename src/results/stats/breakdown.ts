import type { Agent } from "../../project/project.ts";
import type { Store, Total } from "../store/store.ts";
import { addTo, headcount } from "../store/sums.ts";
import { Counts, traitsIn } from "./counts.ts";
import { populations, type ReportQuery } from "./query.ts";
import { type GoalResult, goalResult } from "./report.ts";

export type Slice = Record<string, GoalResult & { visitors: number }>;

export interface Breakdown {
  /** Each day with data, and all days up to it. */
  days: { day: string; choices: Slice }[];
  traits: { trait: string; choices: Slice }[];
}

/** One goal in each variation, among the visitors of `all`. */
export function sliceOf(agent: Agent, all: Counts, query: ReportQuery, goal: string): Slice {
  const visitors = populations(all, query);
  return Object.fromEntries(
    agent.choices.map(({ code }) => [
      code,
      { visitors: visitors.counts.visitors(code), ...goalResult(agent, visitors, goal, code) },
    ]),
  );
}

/** One goal of one agent, over time and by trait. */
export async function buildBreakdown(
  agent: Agent,
  store: Store,
  query: ReportQuery,
  goal = "",
): Promise<Breakdown> {
  const slice = (all: Counts) => sliceOf(agent, all, query, goal);
  const grouped = async (by: "day" | "traits", keysOf: (row: Total) => string[]) =>
    new Counts(await store.totals({ ...query, agent: agent.code, by: [by] })).sortedGroups(keysOf);

  const days: Breakdown["days"] = [];
  const soFar = new Map<string, Total>();
  for (const [day, { rows }] of await grouped("day", ({ day = "" }) => [day])) {
    for (const row of rows) {
      const key = [row.choice, row.policy, row.split, row.metric].join(" ");
      soFar.set(key, { ...row, ...addTo(soFar.get(key) ?? headcount(0), row) });
    }
    days.push({ day, choices: slice(new Counts([...soFar.values()])) });
  }
  const traits = (await grouped("traits", traitsIn)).map(([trait, counts]) => ({
    trait,
    choices: slice(counts),
  }));
  return { days, traits };
}
