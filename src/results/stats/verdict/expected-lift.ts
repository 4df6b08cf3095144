import { guardedError, liftOf } from "../compare.ts";
import type { Estimate } from "../welch.ts";

/** Chosen so that a lift at the usual boundary, three standard errors, is cut by two fifths. */
const SHRINKAGE = 6;

/** A test stops when its lift happens to be high, so a winner's overstates the truth: the less evidence, the more. */
export function expectedLift(found: Estimate): number | undefined {
  const lift = liftOf(found);
  if (lift === null) return undefined;
  const difference = found.variation - found.control;
  const evidence = (difference / guardedError(found)) ** 2;
  return (lift * evidence) / (evidence + SHRINKAGE);
}
