import { dayFormatter } from "../../base/time.ts";
import type { Agent, Project } from "../../project/project.ts";
import type { ErrorTotal, HourTotal, LateTotal, Store, Total } from "../store/store.ts";
import { addTo, headcount } from "../store/sums.ts";
import { Counts } from "./counts.ts";
import { isNarrowed, type ReportQuery } from "./query.ts";
import { SplitHistory } from "./splits.ts";
import { StateHistory } from "./states.ts";

/** A burst that could sway a result is among so many. */
const BUSIEST_HOURS = 100;

/** All that is known of one agent, for one query. */
export interface Evidence {
  /** By the day of the selection. */
  all: Counts;
  /** Added to `all`, these move each goal to the day on which it was reached. */
  moves: Total[];
  /** By day, with no filter but `thru`. Only if the query has another. */
  whole?: Counts;
  errors: ErrorTotal[];
  /** By the time of the selection, and by when the server heard of it. */
  busiestHours: HourTotal[][];
  history: SplitHistory;
  states: StateHistory;
  timezone: string;
  today: string;
  dayOf(time: number): string;
}

/** Its `value` is the days that visitors took to first reach the goal. Those who did on their first day add nothing. */
export const delayMetric = (goal: string) => `@delay ${goal}`;

/** Takes the same late goals twice: by the day of their selection, and by the day on which they were reached. */
export const toMoves = (leaving: LateTotal[], arriving: LateTotal[]): Total[] => [
  ...leaving.map((row) => ({ ...row, ...addTo(headcount(0), row, -1) })),
  ...arriving,
  ...arriving.map((row) => ({
    ...row,
    metric: delayMetric(row.metric),
    value: row.delays,
    valueSquares: row.delaySquares,
  })),
];

/** Reads once for all the agents of a query. */
export async function readEvidence(project: Project, store: Store, query: ReportQuery) {
  const byAgent = (rows: Total[]) => new Counts(rows).groups(({ agent }) => [agent]);
  const { dataset, agent, thru, from } = query;
  const all = byAgent(await store.totals({ ...query, by: ["day"] }));
  const moves = byAgent(
    toMoves(await store.lateTotals(query, "day"), await store.lateTotals(query, "reached")),
  );
  const whole =
    from || isNarrowed(query)
      ? byAgent(await store.totals({ dataset, agent, thru, by: ["day"] }))
      : undefined;
  const errors = await store.errors(query);
  const history = await SplitHistory.load(store, project.agents);
  const states = await StateHistory.load(store, project.agents);
  const dayOf = dayFormatter(project.settings.timezone);
  const today = dayOf(Date.now());

  return async ({ code }: Agent): Promise<Evidence> => ({
    all: all.get(code) ?? new Counts([]),
    moves: moves.get(code)?.rows ?? [],
    whole: whole && (whole.get(code) ?? new Counts([])),
    errors: errors.filter((row) => row.agent === code),
    busiestHours: [
      await store.busiestHours({ dataset, agent: code, from, thru }, "hour", BUSIEST_HOURS),
      await store.busiestHours({ dataset, agent: code, from, thru }, "arrived", BUSIEST_HOURS),
    ],
    timezone: project.settings.timezone,
    history,
    states,
    today,
    dayOf,
  });
}
