import { TESTED_PAGES } from "../core/editor.ts";
import { SERVER_ONLY } from "../core/events.ts";
import { goalFields } from "../core/runtime/definitions.ts";
import { type Agent, changeSetsOf, credits, isPublic, type Project } from "../project/project.ts";
import { Code, call, struct } from "./emit.ts";
import type { Program } from "./program.ts";
import { compileTriggers } from "./triggers.ts";

/** A currency's code and its signs, such as "CAD", "CA$" and "$". */
function marksOf(currency: string): string[] {
  const signs = (["symbol", "narrowSymbol"] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay })
      .formatToParts(1)
      .filter(({ type }) => type === "currency")
      .map(({ value }) => value),
  );
  return [...new Set([currency, ...signs])];
}

/** Conditions that hold wherever a change set of these agents does. One without conditions holds everywhere. */
function pagesOf(agents: Agent[]) {
  const all = agents.flatMap(changeSetsOf).map(({ conds }) => conds);
  const isEverywhere = !all.length || all.some((conds) => Array.isArray(conds) && !conds.length);
  return isEverywhere ? undefined : ["or", ...all];
}

/** The entry module's `goals`, and the functions that start their triggers. */
export function compileGoals(program: Program, { settings, agents: all }: Project, agents: Agent[]) {
  const api = program.features.has("api");
  const goals: Code[] = [];
  const triggers: Code[] = [];
  for (const goal of settings.goals) {
    const credited = agents.filter((agent) => agent.status !== "paused" && credits(goal, agent));
    // An API agent may have selected on a server, where this script cannot see it.
    const remote = all
      .filter(
        (agent) => !agent.diagram && isPublic(agent) && agent.status === "running" && credits(goal, agent),
      )
      .map(({ code, serverOnly }) => (serverOnly ? SERVER_ONLY : code));
    if (!credited.length && !remote.length && !api && !program.features.has("history")) continue;
    const reference = new Code(`goals[${goals.length}]`);
    const { _valued, ...fields } = goalFields(
      goal,
      credited.map(({ code }) => code),
    );
    program.using("goalRange", fields._min ?? fields._max);
    program.using("amounts", _valued || goal.limit > 1);
    goals.push(
      struct({
        ...fields,
        ...(api && { _valued }),
        _marks: fields._currency && marksOf(fields._currency),
        _from: program.using("shownAmount", goal.value?.from ? program.target(goal.value.from) : undefined),
        _isByVisitor: goal.value?.from && !!(goal.on?.click || goal.on?.submit),
        _remote: program.using("remote", remote.length ? remote : undefined),
      }),
    );
    const listener = () => call(program.import("snippet/report/goals", "rewardWhen"), reference);
    if (goal.on)
      triggers.push(
        ...compileTriggers(program, goal.on, {
          kind: "goal",
          onEvent: listener,
          onState: listener,
          clickPages: goal.clickPages === TESTED_PAGES ? pagesOf(credited) : goal.clickPages,
        }),
      );
  }
  return { goals, triggers };
}
