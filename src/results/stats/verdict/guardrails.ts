import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Goal } from "../../../project/schema/settings.ts";
import { directionOf, guardedError, liftOf } from "../compare.ts";
import type { Counts, Measure } from "../counts.ts";
import { ALPHA } from "../design/always-valid.ts";
import type { HealthWarning } from "../health/warning.ts";
import { populations } from "../query.ts";
import { type Trial, withClosedWindow } from "../trial.ts";
import { hasEnoughIn } from "./enough-data.ts";
import type { Replay } from "./replay.ts";

/** A variation that does worse than the control on a goal other than the verdict's. */
export interface Harm {
  choice: string;
  goal: string;
  lift: number | null;
  /** By the always-valid interval. Otherwise one look says so, which is enough to think twice before shipping. */
  isCertain: boolean;
}

const DOUBTS_OF_VALUE: HealthWarning["check"][] = ["amounts", "left-out"];

/** By how many standard errors a variation does worse than the control, and its lift. */
function lossOn(counts: Counts, goal: Goal, control: string, choice: string, measure: Measure) {
  const found = counts.estimate(goal.code, control, choice, measure);
  if (!found?.pooledError || !hasEnoughIn(counts, goal.code, control, choice)) return undefined;
  const difference = found.variation - found.control;
  return {
    score: (-directionOf(goal) * difference) / guardedError(found),
    lift: liftOf(found),
  };
}

/** Every other goal of the agent is a guardrail. */
export function findHarms(trial: Trial, { courses, last }: Replay, health: HealthWarning[]): Harm[] {
  const guardrails = trial.goals.filter((goal) => goal !== trial.goal);
  const oneLookWidth = normalQuantile(1 - ALPHA / 2 / Math.max(1, guardrails.length), 0, 1);
  const cohorts = populations(trial.all, trial.query).compared;
  return guardrails.flatMap((goal) => {
    const own = health.filter((warning) => warning.goal === goal.code);
    const measure = own.some(({ check, reason }) => reason && DOUBTS_OF_VALUE.includes(check))
      ? "count"
      : "value";
    const hasUnevenDelays = own.some(({ check }) => check === "delays");
    return courses.flatMap(({ code, standing }) => {
      const soFar = lossOn(last.timed, goal, trial.control, code, measure);
      const closed = goal.windowDays
        ? lossOn(withClosedWindow(cohorts, goal, trial.now), goal, trial.control, code, measure)
        : undefined;
      // A long window must not hide harm until after shipping. But where delays differ, a side may only be slower.
      const early = hasUnevenDelays && closed ? undefined : soFar;
      const loss = [closed, early].find((each) => each && each.score > oneLookWidth);
      if (!loss) return [];
      const isFair = loss === closed || !hasUnevenDelays;
      const isCertain = isFair && loss.score > (standing?.reading.alwaysValid ?? Infinity);
      return [{ choice: code, goal: goal.code, lift: loss.lift, isCertain }];
    });
  });
}
