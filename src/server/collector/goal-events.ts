import { SERVER_ONLY } from "../../core/events.ts";
import { type Agent, credits, type Project } from "../../project/project.ts";
import type { Goal } from "../../project/schema/settings.ts";
import type { EventBase, GoalEvent } from "../../results/store/events.ts";
import { type Fields, readCode, readObject } from "./fields.ts";
import { Refusal } from "./rejection.ts";

/** The square of a value must stay exact enough to sum. */
const MAX_VALUE = 1e12;
const DEFAULT_VALUE = 1;

function readValue(value: unknown): number | undefined {
  if (value == null) return undefined;
  if (typeof value === "number" && Math.abs(value) <= MAX_VALUE) return value;
  throw new Refusal("malformed", '"v" must be a number between -1e12 and 1e12');
}

/** A goal that takes no values ignores one that is sent. */
function countedValue(goal: Goal, sent: number | undefined): number {
  if (!goal.value || sent === undefined) return DEFAULT_VALUE;
  const { min = -Infinity, max = Infinity } = goal.value;
  if (sent < min || sent > max)
    throw new Refusal("out-of-range", `the value ${sent} is outside the range of "${goal.code}"`);
  return sent;
}

function readTo(to: unknown): unknown[] | undefined {
  if (to == null) return undefined;
  if (!Array.isArray(to)) throw new Refusal("malformed", '"to" must be a list of agents');
  return to;
}

/** An event that has neither `sels` nor `to` is meant for every agent. */
function isMeantFor(agent: Agent, sels: Fields | undefined, to: unknown[] | undefined): boolean {
  if (sels) return Object.hasOwn(sels, agent.code);
  if (!to) return true;
  return to.includes(agent.code) || (agent.serverOnly === true && to.includes(SERVER_ONLY));
}

/** Makes the reader of events that have `g`. */
export function goalReader({ settings, agents }: Project) {
  const goals = new Map(
    settings.goals.map((goal) => [
      goal.code,
      { goal, credited: agents.filter((agent) => credits(goal, agent)) },
    ]),
  );

  return (event: Fields, { dataset, vid, id, ts, day }: EventBase): GoalEvent => {
    const code = readCode(event.g, "g");
    const sentValue = readValue(event.v);
    const sels = event.sels == null ? undefined : readObject(event.sels, '"sels"');
    const known = goals.get(code);
    if (!known) throw new Refusal("unknown-code", `unknown goal "${code}"`);
    const value = countedValue(known.goal, sentValue);
    const to = readTo(event.to);
    return {
      kind: "goal",
      dataset,
      vid,
      id,
      // A client sends "to" when it knows of no selection, so a selection in the same millisecond came later.
      // Moving the goal back keeps that selection from being credited.
      ts: to ? ts - 1 : ts,
      day,
      goal: code,
      value,
      limit: known.goal.limit,
      agents: known.credited.filter((agent) => isMeantFor(agent, sels, to)).map((agent) => agent.code),
      vouched: sels !== undefined,
    };
  };
}
