import { counted, formatNumber, formatPercent } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { AMOUNT_PROBLEMS, type AmountProblem } from "../../store/events.ts";
import { goalNotes } from "../goal-notes.ts";
import { goalName } from "../trial.ts";
import { type HealthWarning, type Scene, TOLERATED_SHARE } from "./warning.ts";

const ADVICE: Record<AmountProblem, { what: string; fix: string }> = {
  missing: {
    what: "came without an amount",
    fix: 'send one with the goal, check the element in "value.from", or remove "value" from the goal',
  },
  unreadable: {
    what: "had an amount that is unreadable or ambiguous",
    fix: "send a plain number, such as 1299.5",
  },
  noRate: {
    what: "came in a currency that has no rate",
    fix: 'add the currency to "rates" in waxwing.json',
  },
};

/** Warns if conversions of a goal lack their value. */
export function checkAmounts({ trial, counts, inPlay }: Scene, goal: Goal): HealthWarning[] {
  const affected = [trial.control, ...trial.variations]
    .map((choice) => {
      const { problems } = goalNotes(counts, goal.code, choice);
      const lacking = Object.values(problems).reduce((sum, count) => sum + count);
      const conversions = counts.sums(goal.code, choice).count;
      return { choice, problems, lacking, conversions, share: lacking / conversions };
    })
    .filter(({ lacking }) => lacking);
  if (!affected.length) return [];

  const misleading = affected.find(({ choice, share }) => share > TOLERATED_SHARE && inPlay.includes(choice));
  const shares = affected.map(
    ({ choice, lacking, conversions, share }) =>
      `${formatNumber(lacking)} of ${formatNumber(conversions)} in ${trial.nameOf(choice)} (${formatPercent(share)})`,
  );
  const advice = AMOUNT_PROBLEMS.flatMap((problem) => {
    const count = affected.reduce((sum, { problems }) => sum + problems[problem], 0);
    return count ? [`${counted(count, "conversion")} ${ADVICE[problem].what}: ${ADVICE[problem].fix}.`] : [];
  });
  const sentences = [
    `Some conversions of ${goalName(goal)} add nothing to its value: ${shares.join(", ")}.`,
    ...(misleading ? ["Comparing its values may mislead; its conversion rates are sound."] : []),
    ...advice,
  ];
  const reason =
    misleading &&
    `too many conversions have no usable amount: ${formatNumber(misleading.lacking)} of ${formatNumber(misleading.conversions)} in ${trial.nameOf(misleading.choice)}`;
  return [{ check: "amounts", blocking: !!misleading, message: sentences.join(" "), reason }];
}
