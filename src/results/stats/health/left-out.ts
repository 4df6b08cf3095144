import { formatNumber, formatPercent } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { type GoalNote, noteMetric } from "../../store/sums.ts";
import { guardedError } from "../compare.ts";
import { goalName } from "../trial.ts";
import { type HealthWarning, type Scene, TOLERATED_SHARE } from "./warning.ts";

/** In standard errors: two shares this far apart do not differ by chance. */
const CLEAR_GAP = 2.5;
/** The same for a lead that what was left out could only widen. */
const CLEAR_LEAD = 2;

interface Loss {
  choice: string;
  count: number;
  /** All that were reached, with those that were left out. */
  total: number;
  share: number;
  /** Of the share. One visitor's many repeats weigh more than as many visitors'. */
  variance: number;
}

function lossesOf({ trial, counts }: Scene, goal: Goal, note: GoalNote): Loss[] {
  return [trial.control, ...trial.variations].flatMap((choice) => {
    const { count, countSquares } = counts.sums(noteMetric(note, goal.code), choice);
    const kept = counts.sums(goal.code, choice);
    const total = kept.count + (note === "capped" ? 0 : count);
    const share = count / total;
    const variance = ((1 - share) ** 2 * countSquares + share ** 2 * kept.countSquares) / total ** 2;
    return total ? [{ choice, count, total, share, variance }] : [];
  });
}

/** The side of a comparison that lost clearly more than the other, unless it is clearly ahead even so. */
function findCheated({ trial, compared, inPlay }: Scene, goal: Goal, losses: Loss[]): Loss | undefined {
  const control = losses.find(({ choice }) => choice === trial.control);
  if (!control) return undefined;
  for (const variation of losses.filter((loss) => loss !== control && inPlay.includes(loss.choice))) {
    const gap = variation.share - control.share;
    const noise = CLEAR_GAP * Math.sqrt(variation.variance + control.variance);
    if (Math.abs(gap) <= Math.max(TOLERATED_SHARE, noise)) continue;
    const found = compared.estimate(goal.code, control.choice, variation.choice);
    const lead = found ? (Math.sign(gap) * (found.variation - found.control)) / guardedError(found) : 0;
    if (!(lead > CLEAR_LEAD)) return gap > 0 ? variation : control;
  }
  return undefined;
}

const listed = ({ trial }: Scene, losses: Loss[]) =>
  losses
    .map(
      ({ choice, count, total, share }) =>
        `${formatNumber(count)} of ${formatNumber(total)} in ${trial.nameOf(choice)} (${formatPercent(share)})`,
    )
    .join(", ");

interface Rule {
  note: GoalNote;
  /** What it did to the conversions. */
  did: string;
  fix: string;
}

const VALUE_RULES: Rule[] = [
  {
    note: "range",
    did: 'were left out, as outside the range of "min" and "max"',
    fix: 'Use "cap" in place of "max"',
  },
  { note: "limit", did: "were left out, as past the limit for one visitor", fix: 'Raise "limit"' },
  { note: "capped", did: "were cut down to the cap", fix: 'Raise "cap"' },
];

const WINDOW_RULE: Rule = {
  note: "window",
  did: "were left out, as they came after the window",
  fix: 'If they matter, raise "windowDays"',
};

/** Warns if a goal's own rules leave out, or cut down, enough of it to matter. */
export function checkLeftOut(scene: Scene, goal: Goal): HealthWarning[] {
  return [...(goal.value ? VALUE_RULES : []), WINDOW_RULE].flatMap(({ note, did, fix }): HealthWarning[] => {
    const losses = lossesOf(scene, goal, note);
    if (!losses.some(({ share }) => share > TOLERATED_SHARE)) return [];
    const cheated = findCheated(scene, goal, losses);
    // A window says what the goal means, so what comes after it is no fault. It is worth a word if one side has more.
    const isWindow = note === "window";
    if (isWindow && !cheated) return [];
    return [
      {
        check: isWindow ? "window" : "left-out",
        blocking: !!cheated && !isWindow,
        message: `Conversions of ${goalName(goal)} ${did}: ${listed(scene, losses)}. ${fix}, and recount.`,
        reason: cheated && `conversions ${did}: ${listed(scene, [cheated])}`,
      },
    ];
  });
}
