import { counted, formatNumber, formatPercent } from "../../base/format.ts";
import { AMOUNT_PROBLEMS, type AmountProblem, type LeftOutReason } from "../store/events.ts";
import { type GoalNote, noteMetric } from "../store/sums.ts";
import type { Counts } from "./counts.ts";
import { type HealthWarning, TOLERATED_SHARE } from "./health.ts";

export interface GoalNotes {
  /** Conversions that added nothing to the value, by what was wrong with their amount. */
  problems: Record<AmountProblem, number>;
  /** Goals that were reached and are in no other figure, by the reason. */
  leftOut: Record<LeftOutReason, number>;
}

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

/** Without a choice, of all choices. */
export function goalNotes(counts: Counts, goal: string, choice?: string): GoalNotes {
  const count = (note: GoalNote) => counts.sums(noteMetric(note, goal), choice).count;
  return {
    problems: { missing: count("missing"), unreadable: count("unreadable"), noRate: count("noRate") },
    leftOut: { limit: count("limit"), range: count("range") },
  };
}

/** Warns if conversions of a goal lack their value. Too many of them block a verdict that rests on this goal. */
export function checkAmounts(
  counts: Counts,
  choices: string[],
  goal: string,
  isJudged: boolean,
): HealthWarning[] {
  const affected = choices
    .map((choice) => {
      const { problems } = goalNotes(counts, goal, choice);
      const lacking = Object.values(problems).reduce((sum, count) => sum + count);
      const conversions = counts.sums(goal, choice).count;
      return { choice, problems, lacking, conversions, share: lacking / conversions };
    })
    .filter(({ lacking }) => lacking);
  if (!affected.length) return [];

  const isMisleading = affected.some(({ share }) => share > TOLERATED_SHARE);
  const shares = affected.map(
    ({ choice, lacking, conversions, share }) =>
      `${formatNumber(lacking)} of ${formatNumber(conversions)} in ${choice} (${formatPercent(share)})`,
  );
  const advice = AMOUNT_PROBLEMS.flatMap((problem) => {
    const count = affected.reduce((sum, { problems }) => sum + problems[problem], 0);
    return count ? [`${counted(count, "conversion")} ${ADVICE[problem].what}: ${ADVICE[problem].fix}.`] : [];
  });
  const sentences = [
    `Some conversions of ${goal} add nothing to its value: ${shares.join(", ")}.`,
    ...(isMisleading ? ["Comparing its values may mislead; its conversion rates are sound."] : []),
    ...advice,
  ];
  return [{ check: "amounts", blocking: isJudged && isMisleading, message: sentences.join(" ") }];
}
