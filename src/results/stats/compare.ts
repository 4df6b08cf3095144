import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import type { Goal } from "../../project/schema/settings.ts";
import { ALPHA } from "./design/always-valid.ts";
import { type Estimate, welch } from "./welch.ts";

export type Interval = [low: number, high: number];

/** 1 where more is better, and -1 where less is. */
export type Direction = 1 | -1;

export const directionOf = (goal?: Pick<Goal, "better">): Direction => (goal?.better === "less" ? -1 : 1);

export interface Yardstick {
  /** All that are compared with the control. */
  variations: number;
  /** Of the sequential intervals, in standard errors. */
  width: number;
  direction: Direction;
}

export interface Intervals {
  difference: Interval;
  /** `null` while the control's mean could be 0. */
  lift: Interval | null;
}

/** A variation against the control. */
export interface Comparison {
  /** The two means, among visitors who are alike. */
  control: number;
  variation: number;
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
  // Unless there are refunds, nothing falls by more than all of it.
  const lowest = control > 0 && variation >= 0 ? -1 : -Infinity;
  return {
    difference: [variation - control - margin, variation - control + margin],
    lift: a > 0 ? [Math.max(lowest, Math.min(...lifts)), Math.max(...lifts)] : null,
  };
}

/**
 * A small side that has not yet had its rare large order looks both poor and certain. Never trusting an error
 * below the pooled one keeps that from becoming a verdict.
 */
function guardedErrors({ controlError, variationError, pooledError }: Estimate): Errors {
  const shortfall = Math.max(0, pooledError - controlError - variationError) / 2;
  return { controlError: controlError + shortfall, variationError: variationError + shortfall };
}

/** There is none while the control's mean is 0. */
export const liftOf = ({ control, variation }: Estimate) =>
  control ? (variation - control) / Math.abs(control) : null;

/** The standard error that verdicts go by. */
export const guardedError = ({ controlError, variationError, pooledError }: Estimate) =>
  Math.sqrt(Math.max(pooledError, controlError + variationError));

export const guardedIntervals = (found: Estimate, width: number) =>
  intervals(found, guardedErrors(found), width);

/** There is no comparison while nothing varies. */
export function compare(
  found: Estimate | undefined,
  { variations, width, direction }: Yardstick,
): Comparison | undefined {
  if (!found?.pooledError) return undefined;
  const { control, variation } = found;
  const difference = variation - control;
  const pValue = welch(found)?.pValue ?? null;
  // Without a p-value, neither side varies within itself, and their own errors are 0.
  const oneLook: Errors = pValue === null ? guardedErrors(found) : found;
  return {
    control,
    variation,
    difference,
    lift: liftOf(found),
    pValue,
    adjustedP: pValue === null ? null : Math.min(1, pValue * variations),
    chanceToBeat: normalCdf(
      direction * difference,
      0,
      Math.sqrt(oneLook.controlError + oneLook.variationError),
    ),
    fixed: intervals(found, oneLook, tQuantile(1 - ALPHA / 2, found.degrees)),
    sequential: guardedIntervals(found, width),
  };
}
