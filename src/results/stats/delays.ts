import type { Interval } from "./compare.ts";
import type { Counts } from "./counts.ts";
import { delayMetric } from "./evidence.ts";
import { estimate, type Sample, type Stratum } from "./welch.ts";

/** The delays seen in a young test are shorter than the real ones, and more so the longer they are. */
const DAYS_LOST_PER_DAY_OF_DELAY = 4;
const MIN_SHARE_OF_DAYS = 0.25;
/** Most goals have come within this many mean delays. */
const DELAYS_TO_MATURE = 3;

/** In standard errors. */
const CLEAR_GAP = 3;
/** In days. Less moves no verdict. */
const MIN_GAP = 0.1;

/** The mean days from the selection to the first goal, among those who have reached it. */
export interface Delays {
  control: number;
  variation: number;
  /** The standard error of their difference. */
  error: number;
}

/** `counts` have their goals on the days that they were reached. There are no delays if none came late. */
export function delaysIn(counts: Counts, goal: string, control: string, choice: string): Delays | undefined {
  if (!counts.rows.some(({ metric }) => metric === delayMetric(goal))) return undefined;
  const sampleOf = (own: Counts, side: string): Sample => {
    const { value, valueSquares } = own.sums(delayMetric(goal), side);
    return { size: own.sums(goal, side).visitors, sum: value, squares: valueSquares };
  };
  const found = estimate(
    counts.strata.map((own): Stratum => [sampleOf(own, control), sampleOf(own, choice)]),
  );
  if (!found) return undefined;
  const error = Math.sqrt(found.controlError + found.variationError);
  return { control: found.control, variation: found.variation, error };
}

export const areUneven = ({ control, variation, error }: Delays) =>
  Math.abs(variation - control) > Math.max(MIN_GAP, CLEAR_GAP * error);

/**
 * How far the goals that are still to come could lower the variation's lift, and raise it. The slower side lacks
 * about a day's goals for each day that it is slower. `arrivals` are each day's visitors, up to this one.
 */
export function slackOf({ control, variation, error }: Delays, arrivals: number[]): Interval {
  const slower = Math.max(control, variation);
  const recent = arrivals.slice(-Math.max(2, Math.ceil(DELAYS_TO_MATURE * slower)));
  const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);
  const days = (sum(arrivals) * recent.length) / sum(recent);
  const daysOfGoals = Math.max(days - DAYS_LOST_PER_DAY_OF_DELAY * slower, days * MIN_SHARE_OF_DAYS);
  const shareOf = (headStart: number) => Math.max(0, headStart + error) / daysOfGoals;
  return [shareOf(control - variation), shareOf(variation - control)];
}
