import { SERVER_ONLY } from "../../core/events.ts";
import { type Agent, credits, type Project } from "../../project/project.ts";
import type { StateHistory } from "../../results/stats/states.ts";
import {
  CLOCK_TOLERANCE_MS,
  type EventBase,
  type GoalEvent,
  type LeftOutEvent,
} from "../../results/store/events.ts";
import { underRules } from "../../results/store/goal-rules.ts";
import { type Fields, readCode, readObject } from "./fields.ts";
import { readOrder } from "./order.ts";
import { Refusal } from "./rejection.ts";
import { checkValue, worthReader } from "./worth.ts";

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

/**
 * Makes the reader of goals. `field` is the one that names the goal: `g`, or `left` in a batch's `leftOut`. A value
 * outside the range is left out under either.
 */
export function goalReader({ settings, agents }: Project, states?: StateHistory) {
  const goals = new Map(
    settings.goals.map((goal) => [
      goal.code,
      {
        goal,
        credited: agents.filter((agent) => credits(goal, agent)),
        readWorth: worthReader(goal, settings.rates),
      },
    ]),
  );

  /**
   * Once a test has ended its visitors all see the same, so their goals say nothing of their variation. A finished
   * one takes no earlier goals either, since a decision has been made on its result.
   */
  function isTooLate({ code }: Agent, { dataset, ts }: Pick<EventBase, "dataset" | "ts">): boolean {
    const end = dataset === "qa" ? undefined : states?.endOf(code);
    return end !== undefined && (ts > end - CLOCK_TOLERANCE_MS || !!states?.isFinished(code));
  }

  return (
    event: Fields,
    { dataset, vid, id, ts, day }: EventBase,
    field: "g" | "left" = "g",
  ): GoalEvent | LeftOutEvent => {
    const code = readCode(event[field], field);
    checkValue(event.v);
    const sels = event.sels == null ? undefined : readObject(event.sels, '"sels"');
    const known = goals.get(code);
    if (!known) throw new Refusal("unknown-code", `unknown goal "${code}"`);
    const to = readTo(event.to);
    const worth = known.readWorth(event);
    const reached = underRules(known.goal, {
      dataset,
      vid,
      id,
      // A client sends "to" when it knows of no selection, so a selection in the same millisecond came later.
      // Moving the goal back keeps that selection from being credited.
      ts: to ? ts - 1 : ts,
      day,
      goal: code,
      agents: known.credited
        .filter((agent) => isMeantFor(agent, sels, to) && !isTooLate(agent, { dataset, ts }))
        .map((agent) => agent.code),
      vouched: sels !== undefined,
      order: readOrder(event.order),
      ...worth,
    });
    return field === "left" && reached.kind === "goal"
      ? { ...reached, kind: "left-out", reason: "limit" }
      : reached;
  };
}
