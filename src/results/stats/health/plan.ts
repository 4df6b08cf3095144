import { formatNumber } from "../../../base/format.ts";
import { guardedError } from "../compare.ts";
import { plannedScore } from "../design/stopping-rule.ts";
import type { Trial } from "../trial.ts";
import { hasEnoughIn } from "../verdict/enough-data.ts";
import type { Replay } from "../verdict/replay.ts";
import type { HealthWarning } from "./warning.ts";

/** The lift that a plan can find is itself an estimate, so only one well above the planned lift is worth a word. */
const SHORTFALL = 1.3;

/** The smallest lift that the plan's visitors have four chances in five of finding, at the rates seen so far. */
function findableLift({ control, goal }: Trial, { plan, courses, last }: Replay): number | undefined {
  const [course] = courses;
  const found = course?.standing?.found;
  if (!plan || !found || !hasEnoughIn(last.compared, goal?.code, control, course.code)) return undefined;
  const errorAtEnd = guardedError(found) * Math.sqrt((last.visitors * course.share) / plan.visitors);
  return (2 * plannedScore(courses.length) * errorAtEnd) / Math.abs(found.control + found.variation);
}

/** Says where a test has left its plan, or the plan cannot do what it was made for. */
export function checkPlan(trial: Trial, replay: Replay): HealthWarning[] {
  const { plan, planChanges, courses, conclusion } = replay;
  const messages: string[] = [];
  if (planChanges.length)
    messages.push(
      `The plan was changed on ${planChanges.join(" and ")}, with results in sight. From then on, a winner or a loser needs as much evidence as in a test without a plan.`,
    );
  if (plan && !trial.endedOn && courses.length && courses.every(({ isOver }) => isOver))
    messages.push(
      `The test has had the ${formatNumber(plan.visitors)} visitors of its plan. Later visitors are counted, but cannot change the verdict, so ship a variation or stop it.`,
    );
  const warnings = messages.map((message): HealthWarning => ({ check: "plan", blocking: false, message }));
  const isEmptyHanded = conclusion?.outcome === "no-difference";
  const findable = conclusion && !isEmptyHanded ? undefined : findableLift(trial, replay);
  if (!plan || !findable || findable <= SHORTFALL * plan.lift) return warnings;
  const lift = `${formatNumber(plan.lift * 100, 1)}%`;
  return [
    ...warnings,
    {
      check: "plan",
      blocking: false,
      goal: trial.goal?.code,
      message: `The plan is too small for a lift of ${lift}. At the present rate, its visitors can find only one of about ${formatNumber(findable * 100, 1)}%.`,
      reason: isEmptyHanded ? `the plan had too few visitors to find its lift of ${lift}` : undefined,
    },
  ];
}
