import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { type Direction, guardedError, guardedIntervals, type Interval } from "../compare.ts";
import type { Estimate } from "../welch.ts";
import { ALPHA, alwaysValidWidth, TUNED_DAYS } from "./always-valid.ts";
import { type Boundary, nextBoundary } from "./boundary.ts";

/** The chance that a plan misses the lift it was made for. */
export const BETA = 0.2;
/** A plan's visitors, as a multiple of those that one look needs. They pay for the chances to stop early. */
export const PLAN_FACTOR = 1.21;
/** Without a plan, a test ends once a gain of this size is ruled out… */
export const SMALLEST_GAIN = 0.05;
/** …and a loss of this size too. A larger one is worth the wait to learn of. */
const SMALLEST_LOSS = 0.1;
/** A planned test that trails by this many standard errors goes on, since it may soon be known as a loser. */
const LOOKS_LIKE_LOSING = 2;

export type Finding = "better" | "worse" | "same";

/** One variation against the control, at the end of a day. */
export interface Look {
  found: Estimate;
  /** Over how many days its visitors came. */
  days: number;
  /** How many variations share the chance of error. */
  variations: number;
  /** Whether the test is old and large enough for a verdict. */
  canDecide: boolean;
  /** `progress` is the share of its visitors that have come. */
  plan?: { lift: number; progress: number; wasChanged?: boolean };
  /** For a day that is not over: the standard errors to have in hand, so that its remainder undoes nothing. */
  caution?: number;
  /** How far goals that are still to come could lower the gain, and raise it, as shares of the higher mean. */
  slack?: Interval;
}

export interface Reading {
  /** Of the verdict's interval, in standard errors. */
  width: number;
  /** The same without a plan, for what no plan was made for. */
  alwaysValid: number;
  finding?: Finding;
  /** Why there is no finding, if the figures as they stand would give one. */
  waitsFor?: "late goals" | "end of day";
  /** The plan has had all its visitors. */
  isLast: boolean;
}

/** The score that a plan's lift is expected to have at its end. */
export const plannedScore = (variations: number, power = 1 - BETA) =>
  (normalQuantile(1 - ALPHA / 2 / variations, 0, 1) + normalQuantile(power, 0, 1)) * Math.sqrt(PLAN_FACTOR);

/** What a slower side would have, had all its goals come: at most as much as the faster one. */
export const levelOf = ({ control, variation }: Estimate) => Math.max(Math.abs(control), Math.abs(variation));

/** Says at each look, in order, whether one variation's test can stop. */
export class StoppingRule {
  readonly #direction: Direction;
  /** Fixed at the first look that could decide. It follows from the traffic alone, so the interval stays valid. */
  #tunedFor?: number;
  #last?: { progress: number; information: number; success: Boundary; futility: Boundary };

  constructor(direction: Direction) {
    this.#direction = direction;
  }

  /** Both chances of error are spent as the square of the progress. */
  #spend({ found: { information }, variations }: Look, progress: number) {
    const last = this.#last;
    const successSpent = (ALPHA / 2 / variations) * progress ** 2;
    if (last && progress <= last.progress) return last;
    // A variation that was added has taken a share of the chance of error, and this one has none left for now.
    if (last && successSpent <= last.success.spent) return undefined;
    const earlierShare = (last?.information ?? 0) / information;
    this.#last = {
      progress,
      information,
      success: nextBoundary(last?.success, earlierShare, successSpent),
      futility: nextBoundary(last?.futility, earlierShare, BETA * progress ** 2),
    };
    return this.#last;
  }

  #find({ found, plan, variations, caution = 0, slack = [0, 0] }: Look, width: number, futility?: number) {
    const error = guardedError(found);
    const level = levelOf(found);
    const gain = this.#direction * (found.variation - found.control);
    const lowScore = (gain - slack[0] * level) / error - caution;
    const highScore = (gain + slack[1] * level) / error + caution;
    if (lowScore > width) return "better";
    if (highScore < -width) return "worse";

    const ends = guardedIntervals(found, width + caution).lift?.map((lift) => this.#direction * lift);
    const lowGain = ends ? Math.min(...ends) - (slack[0] * level) / Math.abs(found.control) : -Infinity;
    const highGain = ends ? Math.max(...ends) + (slack[1] * level) / Math.abs(found.control) : Infinity;
    if (!plan) return highGain < SMALLEST_GAIN && lowGain > -SMALLEST_LOSS ? "same" : undefined;
    if (plan.progress >= 1 && !caution && Math.abs(gain) / error <= width) return "same";
    if (gain / error < -LOOKS_LIKE_LOSING) return undefined;
    if (highGain < plan.lift) return "same";
    // A plan with too few visitors for its lift must not give up on that lift early.
    const hopedScore = Math.min(
      plannedScore(variations) * Math.sqrt(plan.progress),
      (plan.lift * Math.abs(found.control + found.variation)) / 2 / error,
    );
    return futility !== undefined && highScore < hopedScore - futility ? "same" : undefined;
  }

  look(look: Look): Reading {
    const { found, days, variations, canDecide, plan, caution } = look;
    const tunedFor = this.#tunedFor ?? (found.information * TUNED_DAYS) / days;
    const alwaysValid = alwaysValidWidth(found.information / tunedFor, ALPHA / variations);
    if (!canDecide || !found.pooledError) return { width: alwaysValid, alwaysValid, isLast: false };
    this.#tunedFor = tunedFor;

    // Whoever changes a plan has seen the results, so its boundaries no longer hold. The always-valid one does.
    const boundaries = plan && !plan.wasChanged ? this.#spend(look, Math.min(1, plan.progress)) : undefined;
    const width = boundaries?.success.width ?? alwaysValid;
    const find = (changes?: Partial<Look>) =>
      this.#find({ ...look, ...changes }, width, boundaries?.futility.width);
    const finding = find();
    const reading: Reading = {
      width,
      alwaysValid,
      finding,
      isLast: !!finding && !!plan && plan.progress >= 1,
    };
    if (finding) return reading;
    if (caution && find({ caution: 0 })) reading.waitsFor = "end of day";
    else if (look.slack && find({ caution: 0, slack: undefined })) reading.waitsFor = "late goals";
    return reading;
  }
}
