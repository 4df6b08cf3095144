import { counted, formatPercent } from "../../../base/format.ts";
import { POLICY } from "../../store/events.ts";
import { METRIC } from "../../store/sums.ts";
import { isOfUnknownSet } from "../query.ts";
import { isClustered } from "./split.ts";
import { type HealthWarning, type Scene, TOLERATED_SHARE } from "./warning.ts";

const FAULTS = [
  {
    check: "mixed",
    what: (name: string) => `of ${name} also saw another variation`,
    reason: "too many visitors saw two variations",
  },
  {
    check: "errors",
    what: (name: string) => `met an error in ${name}`,
    reason: "too many visitors met an error",
  },
] as const;

/** Warns of visitors who did not get their variation alone and whole. */
export function checkFaults({ trial, counts, inPlay }: Scene): HealthWarning[] {
  return [trial.control, ...trial.variations].flatMap((code) =>
    FAULTS.flatMap(({ check, what, reason }) => {
      const { visitors } = counts.sums(METRIC[check], code);
      if (!visitors) return [];
      const share = visitors / Math.max(visitors, counts.visitors(code));
      const message = `${counted(visitors, "visitor")} ${what(trial.nameOf(code))} (${formatPercent(share)}).`;
      return [{ check, blocking: share > TOLERATED_SHARE && inPlay.includes(code), message, reason }];
    }),
  );
}

/** Warns where chance did not place each visitor alone, among known choices. */
export function checkChance({ trial, counts, compared }: Scene): HealthWarning[] {
  const warnings: HealthWarning[] = [];
  if (compared.rows.some(({ policy }) => policy !== POLICY.random))
    warnings.push({
      check: "not-random",
      blocking: true,
      message:
        "These visitors were not assigned at random, so a difference need not come from the variations.",
      reason: "these visitors were not assigned at random",
    });
  if (isClustered(trial))
    warnings.push({
      check: "clustered",
      blocking: true,
      message: `Variations are assigned by "${trial.agent.hashAttribute}" but visitors are counted. Those who share a value act alike, so the intervals are too narrow. For a verdict, give that value as the visitor's id and remove "hashAttribute".`,
      reason: `variations are assigned by "${trial.agent.hashAttribute}", and not to each visitor`,
    });
  const unknown = counts.where((row) => isOfUnknownSet(row, trial.query.dataset)).visitors();
  if (unknown)
    warnings.push({
      check: "not-compared",
      blocking: false,
      message: `No comparison includes ${counted(unknown, "visitor")} who had only some choices allowed, because the sender did not say which. Update the sender.`,
    });
  return warnings;
}
