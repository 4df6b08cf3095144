import type { Total } from "../store/store.ts";
import {
  addTo,
  headcount,
  isGoalMetric,
  METRIC,
  OVERLAPPING,
  type Sums,
  sumOf,
  uncountedMetric,
} from "../store/sums.ts";
import { estimate, type Sample, type Stratum } from "./welch.ts";

/** What is averaged over visitors: whether they reached a goal, how often, or for what value. */
export type Measure = "rate" | "count" | "value";

/** Sums of decimals depend a little on their order; 12 digits do not. */
const tidy = (value: number) => Number(value.toPrecision(12));

export const traitsIn = ({ traits = "" }: Total) =>
  traits ? traits.replace(OVERLAPPING, "").split(",") : [];

/** One agent's aggregates. Every report reads them through this. */
export class Counts {
  readonly rows: Total[];

  constructor(rows: Total[]) {
    this.rows = rows;
  }

  where(test: (row: Total) => unknown) {
    return new Counts(this.rows.filter(test));
  }

  /** A row may go to several groups, or none. */
  groups(keysOf: (row: Total) => string[]): Map<string, Counts> {
    const groups = new Map<string, Counts>();
    for (const row of this.rows) {
      for (const key of keysOf(row)) {
        if (!groups.has(key)) groups.set(key, new Counts([]));
        groups.get(key)?.rows.push(row);
      }
    }
    return groups;
  }

  /** Of rows that were read by day. */
  get byDay(): [day: string, counts: Counts][] {
    return this.sortedGroups(({ day = "" }) => [day]);
  }

  sortedGroups(keysOf: (row: Total) => string[]): [key: string, counts: Counts][] {
    return [...this.groups(keysOf)].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  /**
   * Of rows that were read by traits, the visitors who have all of `traits`; with none, everyone.
   * `given` are the traits that the query already filtered by.
   */
  having(traits: string[], given: string[] = []) {
    return this.where((row) =>
      row.traits?.startsWith(OVERLAPPING)
        ? row.traits === OVERLAPPING + [...new Set([...given, ...traits])].join()
        : traits.every((trait) => traitsIn(row).includes(trait)),
    );
  }

  /** Without a choice, of all choices. */
  sums(metric: string | undefined, choice?: string): Sums {
    return sumOf(
      this.rows.filter((row) => row.metric === metric && (choice === undefined || row.choice === choice)),
    );
  }

  visitors(choice?: string) {
    return this.sums(METRIC.visitors, choice).visitors;
  }

  /** Of every goal. */
  get goalCount() {
    return sumOf(this.rows.filter(({ metric }) => isGoalMetric(metric))).count;
  }

  /** Imported counts may not say how many visitors reached a goal. */
  knowsRate(goal: string) {
    return !this.rows.some(({ metric }) => metric === uncountedMetric(goal));
  }

  sample(goal: string | undefined, choice?: string, measure: Measure = "value"): Sample {
    const { visitors, count, countSquares, value, valueSquares } = this.sums(goal, choice);
    const [sum, squares] = {
      rate: [visitors, visitors],
      count: [count, countSquares],
      value: [value, valueSquares],
    }[measure] as [number, number];
    return { size: this.visitors(choice), sum: tidy(sum), squares: tidy(squares) };
  }

  /** The groups of visitors who were drawn alike. */
  get strata(): Counts[] {
    return [...this.groups(({ policy, split }) => [`${policy} ${split}`]).values()];
  }

  /** Compares two choices among visitors who could have had either. */
  estimate(goal: string | undefined, control: string, choice: string, measure?: Measure) {
    return estimate(
      this.strata.map(
        (own): Stratum => [own.sample(goal, control, measure), own.sample(goal, choice, measure)],
      ),
    );
  }
}

/** Adds up rows of several days. */
export class RunningCounts {
  readonly #rows = new Map<string, Total>();

  add(rows: Total[] = []) {
    for (const row of rows) {
      const { agent, choice, policy, split, metric } = row;
      const key = `${choice} ${policy} ${split} ${metric}`;
      const sums = addTo({ ...(this.#rows.get(key) ?? headcount(0)) }, row);
      this.#rows.set(key, { ...sums, agent, choice, policy, split, metric });
    }
    return this;
  }

  /** Later additions do not change it. */
  get counts() {
    return new Counts([...this.#rows.values()]);
  }
}
