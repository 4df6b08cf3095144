import { counted, formatP, formatPercent } from "../../base/format.ts";
import type { Agent } from "../../project/project.ts";
import { POLICY } from "../store/events.ts";
import { METRIC } from "../store/sums.ts";
import type { Counts } from "./counts.ts";
import { sampleRatio } from "./sample-ratio.ts";
import type { SplitHistory } from "./splits.ts";

/** The p-value below which a split is suspect. It is low because the test runs anew at each look at a report. */
const SUSPECT_SPLIT = 0.001;
/** Past this share of a variation's visitors, a fault can account for the result. */
export const TOLERATED_SHARE = 0.05;

export interface HealthWarning {
  check: "sample-ratio" | "mixed" | "errors" | "amounts" | "clustered" | "not-random" | "too-little-data";
  /** There is no verdict while this stands. */
  blocking: boolean;
  message: string;
}

export function splitTest(counts: Counts, history: SplitHistory, codes: string[]) {
  const periods = [...counts.groups(({ policy, split }) => (policy === POLICY.random ? [split] : []))];
  return sampleRatio(
    periods.map(([split, period]) =>
      (history.weights(split) ?? [])
        .filter(({ code }) => codes.includes(code))
        .map(({ code, weight }) => ({ weight, visitors: period.visitors(code) })),
    ),
  );
}

export function checkHealth(
  agent: Agent,
  counts: Counts,
  compared: Counts,
  split: ReturnType<typeof splitTest>,
) {
  const warnings: HealthWarning[] = [];
  const isClustered = !!agent.hashAttribute && agent.hashAttribute !== "id";
  if (split.isReliable && split.p < SUSPECT_SPLIT) {
    warnings.push({
      check: "sample-ratio",
      // Whole companies fall on one side, so their visitors never split evenly.
      blocking: !isClustered,
      message: `Visitors are not split as the weights say (p ${formatP(split.p)}). Look for a redirect, a cache or an error that loses visitors of one variation.`,
    });
  }
  for (const { code } of agent.choices) {
    const faults = [
      { check: "mixed", what: `of ${code} also saw another variation` },
      { check: "errors", what: `met an error in ${code}` },
    ] as const;
    for (const { check, what } of faults) {
      const { visitors } = counts.sums(METRIC[check], code);
      const share = visitors / Math.max(visitors, counts.visitors(code));
      if (visitors)
        warnings.push({
          check,
          blocking: share > TOLERATED_SHARE,
          message: `${counted(visitors, "visitor")} ${what} (${formatPercent(share)}).`,
        });
    }
  }
  if (compared.rows.some(({ policy }) => policy !== POLICY.random))
    warnings.push({
      check: "not-random",
      blocking: true,
      message:
        "These visitors were not assigned at random, so a difference need not come from the variations.",
    });
  if (isClustered) {
    warnings.push({
      check: "clustered",
      blocking: false,
      message: `Variations are assigned by "${agent.hashAttribute}" but visitors are counted. If many visitors share one value, the intervals are too narrow.`,
    });
  }
  return warnings;
}
