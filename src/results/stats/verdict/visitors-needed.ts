import type { Goal } from "../../../project/schema/settings.ts";
import { POLICY } from "../../store/events.ts";
import { directionOf, guardedError } from "../compare.ts";
import { TUNED_DAYS } from "../design/always-valid.ts";
import { scoreToFind } from "../design/planner.ts";
import { SMALLEST_GAIN } from "../design/stopping-rule.ts";
import type { Trial } from "../trial.ts";
import type { Course } from "./course.ts";
import { MIN_GOALS, MIN_VISITORS } from "./enough-data.ts";
import type { Replay } from "./replay.ts";

/** However near a boundary is, a test that has not crossed it needs at least this much more. */
const MIN_GROWTH = 1.1;
/** An even chance. */
const TYPICAL = 0.5;

/** By what factor one variation's visitors must grow for a verdict, if the lift seen so far is real. */
function growthOf({ control }: Trial, goal: Goal, { last, courses }: Replay, course: Course) {
  const found = course.standing?.found;
  if (!found?.pooledError) return undefined;
  const error = guardedError(found);
  const gain = directionOf(goal) * (found.variation - found.control);
  const toShow = (distance: number, power?: number) => {
    let growth = 1;
    // The width depends on the size only weakly, so this settles in a few rounds.
    for (let round = 0; round < 10; round++) {
      const score = scoreToFind((Math.max(1, growth) * course.days) / TUNED_DAYS, courses.length, power);
      growth = Math.min(1e9, ((score * error) / distance) ** 2);
    }
    return growth;
  };
  const room = SMALLEST_GAIN * Math.abs(found.control) - Math.max(gain, 0);
  const [toDecide, toRuleOut] = [toShow(Math.abs(gain)), room > 0 ? toShow(room, TYPICAL) : Infinity];
  const sides = [control, course.code];
  const fewest = Math.min(...sides.map((code) => last.compared.visitors(code)));
  const goals = sides.reduce((sum, code) => sum + last.compared.sums(goal.code, code).count, 0);
  return {
    growth: Math.max(Math.min(toDecide, toRuleOut), MIN_VISITORS / fewest, MIN_GOALS / goals, MIN_GROWTH),
    isWinning: gain > 0 && toDecide < toRuleOut,
  };
}

/** How many visitors come to the agent for each one who can be compared. */
function visitorsPerCompared({ agent, query }: Trial, { last }: Replay): number {
  if (!agent.adaptive || query.policy) return 1;
  const isLearning = last.counts.rows.some(({ policy }) => policy === POLICY.adaptive);
  return isLearning ? last.counts.visitors() / last.timed.visitors() : 1 / agent.adaptive.holdback;
}

/** Without a plan: until the first winner, or else until every variation is decided. Traffic keeps its present shares. */
export function visitorsNeeded(
  trial: Trial,
  goal: Goal,
  replay: Replay,
  undecided: Course[],
): number | undefined {
  const needs = undecided.flatMap((course) => growthOf(trial, goal, replay, course) ?? []);
  if (!needs.length) return undefined;
  const toWin = needs.filter(({ isWinning }) => isWinning).map(({ growth }) => growth);
  const growth = Math.min(...toWin, Math.max(...needs.map((need) => need.growth)));
  const { compared, timed } = replay.last;
  // Visitors whose window is still open are on their way.
  const more = Math.max(compared.visitors() * growth - timed.visitors(), 0);
  return more * visitorsPerCompared(trial, replay);
}
