import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { UserError } from "../../base/user-error.ts";
import { ALPHA, sequentialWidth } from "./sequential.ts";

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
}

/** Visitors per variation, in an even split. */
export interface Plan {
  /** For one look, at the end. */
  fixed: number;
  /** For the verdict, which may be read at any time and usually comes sooner. */
  sequential: number;
}

/** `variances` is the sum of the two sides' variances. */
export function visitorsPerSide(
  difference: number,
  variances: number,
  variations: number,
  power = 0.8,
): Plan {
  const alpha = ALPHA / variations;
  const sizeAt = (width: number) =>
    ((width + normalQuantile(power, 0, 1)) ** 2 * variances) / difference ** 2;
  const fixed = sizeAt(normalQuantile(1 - alpha / 2, 0, 1));
  let sequential = fixed;
  // The width depends on the size only weakly, so this settles in a few rounds.
  for (let round = 0; round < 30; round++) sequential = sizeAt(sequentialWidth(2 * sequential, alpha));
  return { fixed: Math.ceil(fixed), sequential: Math.ceil(sequential) };
}

const isPositive = (value: number) => value > 0 && value < Infinity;

/**
 * How many visitors each variation needs.
 *
 * @example
 * planSampleSize({ baseline: 0.05, lift: 0.1 }).sequential;
 */
export function planSampleSize({ baseline, lift, deviation, choices = 2, power = 0.8 }: PlanInput): Plan {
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
  const variances = deviation ? 2 * deviation ** 2 : rates.reduce((sum, rate) => sum + rate * (1 - rate), 0);
  return visitorsPerSide(baseline * lift, variances, choices - 1, power);
}
