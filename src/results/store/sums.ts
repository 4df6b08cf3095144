import { AMOUNT_PROBLEMS, LEFT_OUT_REASONS } from "./events.ts";
import type { Segments } from "./segments.ts";

/** A goal's code, or one of these. No code can start with "@". */
export const METRIC = { visitors: "@visitors", mixed: "@mixed", errors: "@errors" } as const;

export const isGoalMetric = (metric: string) => !metric.startsWith("@");

/** Marks imported counts of a goal that do not say how many visitors they came from. */
export const uncountedMetric = (goal: string) => `@uncounted ${goal}`;

/** What is counted about a goal besides its conversions. */
export const GOAL_NOTES = [...AMOUNT_PROBLEMS, ...LEFT_OUT_REASONS, "capped"] as const;

export type GoalNote = (typeof GOAL_NOTES)[number];

/** Of its sums, only `count` has a meaning. */
export const noteMetric = (note: GoalNote, goal: string) => `@${note} ${goal}`;

/** The goal that a metric is a note on, if it is one. */
export function goalOfNote(metric: string): string | undefined {
  const [name, goal] = metric.split(" ");
  return GOAL_NOTES.some((note) => name === `@${note}`) ? goal : undefined;
}

/**
 * Starts the `traits` of an imported row for one trait. Its visitors are also in other rows, whereas
 * ordinary rows share none.
 */
export const OVERLAPPING = "~";

/** In characters, joined with commas. PostgreSQL limits the size of a key. */
export const MAX_TRAITS_LENGTH = 1000;

/** Sums over visitors. The squares are of each visitor's total. */
export interface Sums {
  visitors: number;
  count: number;
  countSquares: number;
  value: number;
  valueSquares: number;
}

export interface DailyKey {
  dataset: string;
  agent: string;
  day: string;
  choice: string;
  policy: string;
  split: string;
  traits: string;
  metric: string;
}

export type DailyRow = DailyKey & Sums;

/** A part of a daily row. A segment that is not known is empty. */
export type SegmentRow = DailyRow & Required<Segments>;

/** The part of a daily row that came on a later day, `reached`, which is `delay` days after the selection's. */
export type LateRow = SegmentRow & { reached: string; delay: number };

/** Visitors who were first selected in one `hour`, and of whom the server heard in the hour `arrived`. Both count from 1970. */
export interface HourRow extends Pick<DailyKey, "dataset" | "agent" | "day" | "choice" | "split"> {
  hour: number;
  arrived: number;
  visitors: number;
}

/** The sums of so many visitors who count once each. */
export const headcount = (visitors: number): Sums => ({
  visitors,
  count: visitors,
  countSquares: visitors,
  value: visitors,
  valueSquares: visitors,
});

export function addTo(total: Sums, { visitors, count, countSquares, value, valueSquares }: Sums, sign = 1) {
  total.visitors += sign * visitors;
  total.count += sign * count;
  total.countSquares += sign * countSquares;
  total.value += sign * value;
  total.valueSquares += sign * valueSquares;
  return total;
}

export const sumOf = (rows: Sums[]): Sums => rows.reduce((total, row) => addTo(total, row), headcount(0));

/** In one order for every writer, so that two transactions cannot deadlock on them. */
export const inKeyOrder = <Row>(rows: Map<string, Row>) =>
  [...rows.keys()].sort().map((key) => rows.get(key) as Row);

/** Sums rows that share a key. */
export class DailySums<Row extends DailyRow & Segments & { reached?: string } = DailyRow> {
  readonly #rows = new Map<string, Row>();

  add(rows: Row[], sign: 1 | -1 = 1) {
    for (const row of rows) {
      let key = `${row.dataset} ${row.agent} ${row.day} ${row.choice} ${row.policy} ${row.split} ${row.traits} ${row.metric}`;
      if (row.device !== undefined) key += ` ${row.device} ${row.source} ${row.visitor}`;
      if (row.reached) key += ` ${row.reached}`;
      let total = this.#rows.get(key);
      if (!total) {
        total = { ...row, ...headcount(0) };
        this.#rows.set(key, total);
      }
      addTo(total, row, sign);
    }
  }

  get rows(): Row[] {
    return inKeyOrder(this.#rows);
  }
}
