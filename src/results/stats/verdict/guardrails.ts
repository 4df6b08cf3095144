import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { directionOf, guardedError } from "../compare.ts";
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

/** Every other goal of the agent is a guardrail. */
export function findHarms(trial: Trial, { courses, last }: Replay, health: HealthWarning[]): Harm[] {
  const guardrails = trial.goals.filter((goal) => goal !== trial.goal);
  const oneLookWidth = normalQuantile(1 - ALPHA / 2 / Math.max(1, guardrails.length), 0, 1);
  const cohorts = populations(trial.all, trial.query).compared;
  return guardrails.flatMap((goal) => {
    const counts = goal.windowDays ? withClosedWindow(cohorts, goal, trial.now) : last.timed;
    const doubtsValue = health.some(
      (warning) => warning.goal === goal.code && warning.reason && DOUBTS_OF_VALUE.includes(warning.check),
    );
    return courses.flatMap(({ code, standing }) => {
      const found = counts.estimate(goal.code, trial.control, code, doubtsValue ? "count" : "value");
      if (!found?.pooledError || !hasEnoughIn(counts, goal.code, trial.control, code)) return [];
      const difference = found.variation - found.control;
      const loss = (-directionOf(goal) * difference) / guardedError(found);
      if (loss <= oneLookWidth) return [];
      const lift = found.control ? difference / Math.abs(found.control) : null;
      return [
        {
          choice: code,
          goal: goal.code,
          lift,
          isCertain: loss > (standing?.reading.alwaysValid ?? Infinity),
        },
      ];
    });
  });
}
