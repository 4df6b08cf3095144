import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { UserError } from "../../../base/user-error.ts";
import type { TestPlan } from "../../../project/schema/agent.ts";
import { ALPHA, alwaysValidWidth, MIN_DAYS, TUNED_DAYS } from "./always-valid.ts";
import { BETA, PLAN_FACTOR, plannedScore } from "./stopping-rule.ts";

export interface PlanInput {
  /** The control's conversion rate, or with `deviation` its mean value per visitor. */
  baseline: number;
  /** The relative change to detect: 0.1 for +10%. */
  lift: number;
  /** The standard deviation of a visitor's value. */
  deviation?: number;
  /** Including the control. Default: 2. */
  choices?: number;
  /** Default: 0.8. */
  power?: number;
  /** Visitors a day, in all variations. */
  daily?: number;
  /** For an adaptive agent, the share of its visitors who stay random. The verdict rests on them alone. */
  holdback?: number;
}

/** Visitors per variation, in an even split. */
export interface Plan {
  /** For one look, at the end. */
  fixed: number;
  /** For the verdict of a test without a plan. It may be read at any time, and usually comes sooner. */
  sequential: number;
  /** The most that a test with `plan` takes. Its verdict usually comes much sooner. */
  planned: number;
  /** What to give the agent as its `plan`. */
  plan: TestPlan;
}

/** A test that is read daily has many chances to cross, which are worth about this many standard errors. */
const EARLIER_CHANCES = 0.17;
/** Where the traffic is not known, a test without a plan is taken to last this long. */
const USUAL_DAYS = 42;
/** The fewest visitors that the schema lets a plan have. */
const MIN_PLANNED = 200;

/** The score that a lift must be expected to have, for an always-valid interval of this size to find it. */
export const scoreToFind = (size: number, variations: number, power = 1 - BETA) =>
  alwaysValidWidth(size, ALPHA / variations) + normalQuantile(power, 0, 1) - EARLIER_CHANCES;

const isPositive = (value: number) => value > 0 && value < Infinity;

/**
 * How many visitors each variation needs.
 *
 * @example
 * planSampleSize({ baseline: 0.05, lift: 0.1 }).plan;
 */
export function planSampleSize(input: PlanInput): Plan {
  const { baseline, lift, deviation, choices = 2, power = 1 - BETA, daily, holdback = 1 } = input;
  const rates = [baseline, baseline * (1 + lift)];
  if (!(Math.abs(lift) >= 1e-4 && Math.abs(lift) <= 1000))
    throw new UserError("The lift must be at least 0.01%, up or down.");
  if (!isPositive(baseline)) throw new UserError("The baseline must be above 0.");
  if (deviation === undefined && !rates.every((rate) => rate > 0 && rate < 1))
    throw new UserError(
      "The rate must lie between 0 and 100%, before and after the lift: write 5% or 0.05. For a value, give its standard deviation.",
    );
  if (deviation !== undefined && !isPositive(deviation))
    throw new UserError("The standard deviation must be above 0.");
  if (!(Number.isInteger(choices) && choices >= 2 && choices <= 100))
    throw new UserError("There must be 2 to 100 variations, with the control.");
  if (!(power >= 0.5 && power < 1)) throw new UserError("The power must be at least 50% and below 100%.");
  if (daily !== undefined && !isPositive(daily)) throw new UserError("The visitors a day must be above 0.");
  if (!(holdback >= 0.01 && holdback <= 1)) throw new UserError("The holdback must be from 1% to 100%.");

  const variances = deviation ? 2 * deviation ** 2 : rates.reduce((sum, rate) => sum + rate * (1 - rate), 0);
  const sizeAt = (score: number) => (score ** 2 * variances) / (baseline * lift) ** 2 / holdback;
  const most = sizeAt(plannedScore(choices - 1, power));
  let sequential = most;
  // The width depends on the length only weakly, so this settles in a few rounds.
  for (let round = 0; round < 10; round++) {
    const days = daily ? Math.max(MIN_DAYS, (sequential * choices) / daily) : USUAL_DAYS;
    sequential = sizeAt(scoreToFind(days / TUNED_DAYS, choices - 1, power));
  }
  const planned = Math.ceil(most);
  return {
    fixed: Math.ceil(most / PLAN_FACTOR),
    sequential: Math.ceil(sequential),
    planned,
    plan: { lift: Number(Math.abs(lift).toPrecision(6)), visitors: Math.max(MIN_PLANNED, planned * choices) },
  };
}
