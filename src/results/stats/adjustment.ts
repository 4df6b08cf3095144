import { counted } from "../../base/format.ts";
import type { GoalResult } from "./goal-results.ts";

type Row = GoalResult & { visitors: number };

/** Less than this does not show in a rounded figure. */
const NOTICEABLE = 0.0005;

/** Whether a variation's figures for comparing are not simply its goals over its visitors. */
export const isAdjusted = ({ visitors, mean, compared }: Row) =>
  visitors > 0 && (compared.mean === null || Math.abs(compared.mean - mean) > NOTICEABLE * Math.abs(mean));

/** Says why, if that is so of any of a goal's rows. */
export function explainAdjustment(rows: Row[], windowDays?: number): string | undefined {
  if (!rows.some(isAdjusted)) return undefined;
  const compared = rows.reduce((sum, row) => sum + row.compared.visitors, 0);
  if (rows.every((row) => row.compared.visitors === row.visitors))
    return "Adjusted to agree with the lifts, which compare only visitors who had the same chances of each variation.";
  const who = windowDays
    ? `whose window of ${counted(windowDays, "day")} has closed`
    : "whom chance placed, among known choices";
  return compared ? `Among the ${counted(compared, "visitor")} ${who}.` : `There are no visitors yet ${who}.`;
}
