import type { Visit } from "../../../src/core/conditions/visit.ts";
import type { ActionState, AgentState, ChangeSetState } from "../../../src/core/qa-state.ts";
import type { AtWidths } from "../../actions/widths.ts";
import type { Decision, DecisionNotes } from "../../nodes/decision.ts";
import { query } from "../../page/query.ts";
import { isForced } from "../../qa/choose.ts";
import type { ActionNotes, Explained } from "../../qa/types.ts";
import type { Action, Agent, Run, Target } from "../../types.ts";
import { views } from "../../views.ts";
import { choose } from "../../visitor/choose.ts";
import { visitFor } from "../../visitor/visit.ts";

const show = (value: unknown) => (value === undefined ? "missing" : JSON.stringify(value));

const failures = (gate: string, conds: Explained[] = [], visit?: Visit) =>
  conds
    .filter(([holds]) => !holds(visit))
    .map(
      ([, parts]) =>
        `${gate} failed: ${parts.map(([label, actual]) => `expected ${label}, but it is ${show(actual(visit))}`).join("; ")}`,
    );

function closedGate(decision: Decision): string[] {
  const url = failures("URL condition", decision._qa?._conds);
  if (url.length || !decision._views || decision._views.some((view) => views.has(view))) return url;
  const current = [...views].filter(Boolean).join(", ") || "none";
  return [`View state failed: expected ${decision._views.join(" or ")}, but it is ${current}`];
}

function laterGate(agent: Agent, decision: Decision, notes: DecisionNotes): string[] {
  if (choose(agent) < 0) {
    return [
      agent._qa?._status === "stopped"
        ? "Stopped: pick a variation to preview it"
        : "This visitor is outside the agent's coverage or namespace, or lacks its hash attribute",
    ];
  }
  if (notes._run?._undos) return [`Waiting for the selector ${notes._selector}`];
  if (decision._eligible && !notes._answer) {
    return [
      `Eligibility JS failed: expected true, but it ${notes._answer === undefined ? "threw or returned nothing" : `returned ${show(notes._answer)}`}`,
    ];
  }
  const visitor = isForced(agent)
    ? []
    : failures("Visitor condition", agent._qa?._conds, visitFor(agent._code));
  return visitor.length ? visitor : ["Reverted after an error"];
}

function actionState(action: Action & { _destination?: Target }, run: Run): ActionState {
  const {
    _module: module,
    _selector: selector,
    _destination: destination,
    _ranIn: ranIn,
    _hasFoundText: hasFoundText,
  } = action._qa as ActionNotes;
  const { _media: media, _action: inner } = action as Partial<AtWidths>;
  if (media && inner) return matchMedia(media).matches ? actionState(inner, run) : { module, selector };
  const lacks = (target?: Target) => target && !query(target).length;
  const isDone = ranIn === run || ranIn?._partOf === run;
  const waiting =
    (!isDone && lacks(action._target) && `Waiting for the selector ${selector}`) ||
    (lacks(action._destination) && `Waiting for the selector ${destination}`) ||
    (!isDone && action._target && `Waiting for ${selector ?? "the page"} to be ready`) ||
    (!isDone && module === "wa-script" && "Waiting for its file") ||
    (module === "wa-edit-text" && !hasFoundText && `Waiting for the words to change in ${selector}`) ||
    undefined;
  return { module, selector, waiting };
}

function changeSetState(agent: Agent, decision: Decision): ChangeSetState {
  const notes = decision._qa as DecisionNotes;
  const run = notes._run;
  const closed = closedGate(decision);
  const applied = !!(run?._undos && run._applied);
  return {
    name: notes._name,
    open: !closed.length,
    applied,
    reasons: applied ? [] : closed.length ? closed : laterGate(agent, decision, notes),
    actions:
      run && applied ? (decision._actions[run._choice] ?? []).map((action) => actionState(action, run)) : [],
  };
}

export const stateOf = (agent: Agent): AgentState => ({
  code: agent._code,
  choice: agent._choices[choose(agent)],
  edits: agent._qa?._edits ?? 0,
  changeSets: agent._changeSets.map((decision) => changeSetState(agent, decision as Decision)),
});
