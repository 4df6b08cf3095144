import { counted, formatNumber } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import type { Counts } from "../counts.ts";
import { areUneven, delaysIn } from "../delays.ts";
import { goalName, type Trial } from "../trial.ts";
import type { HealthWarning } from "./warning.ts";

const days = (count: number) => `${formatNumber(count, 1)} days`;

/** Warns if one side takes longer to reach a goal. `counts` have their goals on the days that they were reached. */
export function checkDelays(trial: Trial, counts: Counts, goal: Goal): HealthWarning[] {
  const { control, nameOf } = trial;
  return trial.variations.flatMap((choice) => {
    const delays = delaysIn(counts, goal.code, control, choice);
    if (!delays || !areUneven(delays)) return [];
    const advice = goal.windowDays
      ? `Make sure that the window of ${counted(goal.windowDays, "day")} is long enough for the slower side.`
      : 'While visitors keep coming, the faster side seems to have more. Give the goal "windowDays", to compare only visitors who have had the same time.';
    const message = `Delays differ: ${goalName(goal)} takes ${days(delays.control)} on average in ${nameOf(control)}, and ${days(delays.variation)} in ${nameOf(choice)}. ${advice}`;
    return [{ check: "delays", blocking: false, message }];
  });
}
