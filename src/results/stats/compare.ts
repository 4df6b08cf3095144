import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { ALPHA, sequentialWidth } from "./sequential.ts";
import { type Estimate, estimate, type Stratum, welch } from "./welch.ts";

export type Interval = [low: number, high: number];

export interface Intervals {
  difference: Interval;
  /** `null` while the control's mean could be 0. */
  lift: Interval | null;
}

/** A variation against the control. */
export interface Comparison {
  difference: number;
  lift: number | null;
  /** Welch's test: two-sided, and valid for one look. */
  pValue: number | null;
  /** The same after Bonferroni's correction for the number of variations. */
  adjustedP: number | null;
  chanceToBeat: number;
  /** 95%, for one look and one variation. */
  fixed: Intervals;
  /** 95%, for every look and all variations together. */
  sequential: Intervals;
}

/** The squared standard errors of the two means. */
type Errors = Pick<Estimate, "controlError" | "variationError">;

/**
 * Intervals of `width` standard errors on each side. The lift's is Fieller's, which leaves out 0 exactly when the
 * difference's does: its ends are the ratios r that solve a·r² − 2b·r + c = 0.
 */
function intervals(
  { control, variation }: Estimate,
  { controlError, variationError }: Errors,
  width: number,
): Intervals {
  const margin = width * Math.sqrt(controlError + variationError);
  const a = control ** 2 - width ** 2 * controlError;
  const b = control * variation;
  const c = variation ** 2 - width ** 2 * variationError;
  const root = Math.sqrt(Math.max(0, b ** 2 - a * c));
  const lifts = [b - root, b + root].map((end) => (end / a - 1) * Math.sign(control));
  return {
    difference: [variation - control - margin, variation - control + margin],
    lift: a > 0 ? [Math.min(...lifts), Math.max(...lifts)] : null,
  };
}

/** `variations` counts all that are compared with the control. There is no comparison while nothing varies. */
export function compare(strata: Stratum[], variations: number): Comparison | undefined {
  const found = estimate(strata);
  if (!found?.pooledError) return undefined;
  const { control, controlError, variationError, pooledError } = found;
  const difference = found.variation - control;
  const pValue = welch(found)?.pValue ?? null;
  // A small side that has not yet had its rare large order looks both poor and certain. Never trusting
  // an error below the pooled one keeps that from becoming a verdict.
  const shortfall = Math.max(0, pooledError - controlError - variationError) / 2;
  const guarded = { controlError: controlError + shortfall, variationError: variationError + shortfall };
  // Without a p-value, neither side varies within itself, and their own errors are 0.
  const oneLook: Errors = pValue === null ? guarded : found;
  return {
    difference,
    lift: control ? difference / Math.abs(control) : null,
    pValue,
    adjustedP: pValue === null ? null : Math.min(1, pValue * variations),
    chanceToBeat: normalCdf(difference, 0, Math.sqrt(oneLook.controlError + oneLook.variationError)),
    fixed: intervals(found, oneLook, tQuantile(1 - ALPHA / 2, found.degrees)),
    sequential: intervals(found, guarded, sequentialWidth(found.visitors, ALPHA / variations)),
  };
}
