import type { Verdict } from "../../results/stats/verdict.ts";

/** The class that gives each outcome its colour. */
export const VERDICT_KINDS = {
  winner: "good",
  loser: "error",
  untrusted: "warning",
  unknown: "",
} satisfies Record<Verdict["outcome"], string>;
