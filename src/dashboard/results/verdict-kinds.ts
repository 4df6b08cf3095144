import type { Verdict } from "../../results/stats/verdict/verdict.ts";

const KINDS = {
  winner: "good",
  loser: "error",
  "no-difference": "info",
  untrusted: "warning",
  unknown: "",
} satisfies Record<Verdict["outcome"], string>;

/** The class that gives a verdict its colour. A winner that does harm, or has lost its lead, is no cause for green. */
export const kindOf = ({ outcome, choice, harms, losing, isInDoubt }: Verdict) =>
  isInDoubt || (losing && outcome === "unknown") || harms?.some((harm) => harm.choice === choice)
    ? "warning"
    : KINDS[outcome];
