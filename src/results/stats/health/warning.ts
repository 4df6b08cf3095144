import type { Populations } from "../query.ts";
import type { Trial } from "../trial.ts";

/** Past this share of a variation's visitors or goals, a fault can account for the result. */
export const TOLERATED_SHARE = 0.05;

export interface HealthWarning {
  check:
    | "sample-ratio"
    | "mixed"
    | "errors"
    | "burst"
    | "amounts"
    | "left-out"
    | "tracking"
    | "outlier"
    | "window"
    | "delays"
    | "clustered"
    | "not-random"
    | "not-compared"
    | "plan"
    | "too-little-data";
  /** There is no verdict while this stands. */
  blocking: boolean;
  message: string;
  /** The goal that it is about, if any. */
  goal?: string;
  /** For a verdict's sentence, after "because". */
  reason?: string;
  /** With `outlier`, a `value.cap` that suits the other orders. */
  suggestedCap?: number;
}

/** What a check looks at. */
export interface Scene extends Populations {
  trial: Trial;
  /** The choices that the verdict is about. A fault in another blocks nothing. */
  inPlay: string[];
}
