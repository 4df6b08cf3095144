import type { Goal } from "../../project/schema/settings.ts";
import { type Comparison, compare, directionOf } from "./compare.ts";
import type { Counts, Measure } from "./counts.ts";
import { populations } from "./query.ts";
import { type Trial, withClosedWindow } from "./trial.ts";
import { mean, variance } from "./welch.ts";

export interface GoalResult {
  /** Accepted goals, repeats included. */
  count: number;
  /** Visitors with at least one. `null` if imported counts do not say. */
  converted: number | null;
  rate: number | null;
  value: number;
  /** Value per visitor. */
  mean: number;
  /** The standard deviation of a visitor's value, which a plan for a value needs. */
  deviation: number;
  /** Of the mean, relative to the control's. `null` for the control and where it is undefined. */
  lift: number | null;
  /** Of the mean: two-sided and unadjusted. */
  pValue: number | null;
  rateLift: number | null;
  ratePValue: number | null;
  ofMean: Comparison | null;
  ofRate: Comparison | null;
  /**
   * The visitors who are compared, with the rate and the mean that agree with the lifts. They differ from the others
   * after a change of weights, for an adaptive agent, and while windows are open.
   */
  compared: { visitors: number; rate: number | null; mean: number | null };
}

/** One goal in each variation. */
export type Slice = Record<string, GoalResult & { visitors: number }>;

/** The width of a variation's sequential intervals, in standard errors. */
export type Widths = (choice: string) => number;

/** Each pair of choices has a control's mean of its own. This puts all choices on the scale of the first pair's. */
function onOneScale(comparisons: (Comparison | null)[], plain: (number | null)[]): (number | null)[] {
  const level = comparisons.find(Boolean)?.control;
  if (level === undefined) return plain;
  return comparisons.map((comparison, index) => {
    if (!index) return level;
    if (!comparison) return null;
    return comparison.lift === null ? comparison.variation : level + Math.abs(level) * comparison.lift;
  });
}

/** `counts` are all the visitors to describe, and `compared` those to compare. */
export function resultsOf(
  trial: Trial,
  goal: Goal | undefined,
  counts: Counts,
  compared: Counts,
  widths: Widths,
): Slice {
  const { control, variations } = trial;
  const codes = [control, ...variations];
  const knowsRate = counts.knowsRate(goal?.code ?? "");

  function measured(measure: Measure) {
    const comparisons = codes.map((code) => {
      if (code === control || (measure === "rate" && !knowsRate)) return null;
      const yardstick = { variations: variations.length, width: widths(code), direction: directionOf(goal) };
      return compare(compared.estimate(goal?.code, control, code, measure), yardstick) ?? null;
    });
    const plain = codes.map((code) =>
      compared.visitors(code) ? mean(compared.sample(goal?.code, code, measure)) : null,
    );
    return { comparisons, levels: onOneScale(comparisons, plain) };
  }
  const [means, rates] = [measured("value"), measured("rate")];

  const resultOf = (code: string, index: number): Slice[string] => {
    const { count, visitors: converted } = counts.sums(goal?.code, code);
    const value = counts.sample(goal?.code, code);
    const [ofMean, ofRate] = [means.comparisons[index] ?? null, rates.comparisons[index] ?? null];
    const comparedRate = (knowsRate ? rates.levels[index] : null) ?? null;
    return {
      visitors: value.size,
      count,
      converted: knowsRate ? converted : null,
      rate: knowsRate ? mean(counts.sample(goal?.code, code, "rate")) : null,
      value: value.sum,
      mean: mean(value),
      deviation: Math.sqrt(variance(value)),
      lift: ofMean?.lift ?? null,
      pValue: ofMean?.pValue ?? null,
      rateLift: ofRate?.lift ?? null,
      ratePValue: ofRate?.pValue ?? null,
      ofMean,
      ofRate,
      compared: {
        visitors: compared.visitors(code),
        rate: comparedRate && Math.min(1, comparedRate),
        mean: means.levels[index] ?? null,
      },
    };
  };
  return Object.fromEntries(codes.map((code, index) => [code, resultOf(code, index)]));
}

/** Among the visitors of `all`, which must be by day if the goal has a window. */
export function sliceOf(trial: Trial, goal: Goal | undefined, all: Counts, widths: Widths) {
  const { counts, compared } = populations(all, trial.query);
  return resultsOf(trial, goal, counts, withClosedWindow(compared, goal, trial.now), widths);
}
