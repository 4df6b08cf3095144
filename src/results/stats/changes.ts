import { isDeepStrictEqual } from "node:util";
import type { AgentState } from "./states.ts";
import type { Trial } from "./trial.ts";

/** Something that was done to a test after its first visitor. */
export interface Change {
  day: string;
  what: string;
}

function describeStatus({ nameOf }: Trial, { status, pausedAt }: AgentState): string {
  if (pausedAt) return `Shipped ${nameOf(pausedAt)}`;
  return { running: "Resumed", paused: "Paused", stopped: "Stopped", qa: "Moved to QA" }[status];
}

function differences(trial: Trial, before: AgentState, after: AgentState): string[] {
  const found: string[] = [];
  if (before.status !== after.status || before.pausedAt !== after.pausedAt)
    found.push(describeStatus(trial, after));
  if (before.coverage !== after.coverage) found.push("Coverage changed");
  if (!isDeepStrictEqual(before.plan, after.plan)) found.push("Plan changed");
  if (before.content !== after.content) found.push("Variations or conditions edited");
  return found;
}

/** Oldest first. What was done on the first day is taken as part of the launch. */
export function changesOf(trial: Trial): Change[] {
  const { agent, history, dayOf, all, query } = trial;
  const states = trial.states.of(agent.code);
  const changes = [
    ...history.changeTimes(agent.code).map((since) => ({ since, what: "Weights changed" })),
    ...states
      .slice(1)
      .flatMap((after, index) =>
        differences(trial, states[index] as AgentState, after).map((what) => ({ since: after.since, what })),
      ),
  ];
  const firstDay = all.byDay[0]?.[0];
  const dated = changes
    .sort((a, b) => a.since - b.since)
    .map(({ since, what }) => ({ day: dayOf(since), what }))
    .filter(({ day }) => firstDay && day > firstDay && day <= (query.thru ?? day));
  return [...new Map(dated.map((change) => [`${change.day} ${change.what}`, change])).values()];
}
