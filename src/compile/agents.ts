import { adaptArguments, agentFields, visitorConditions } from "../core/runtime/definitions.ts";
import { type Agent, actionsFor, changeSetsOf } from "../project/project.ts";
import type { ChangeSet } from "../project/schema/agent.ts";
import { type ActionContext, compileAction } from "./actions.ts";
import { compileConditions, explainConditions } from "./conditions.ts";
import { Code, call, struct } from "./emit.ts";
import type { Program } from "./program.ts";

/** The choices that the script can show. A paused agent's other variations are left out of it. */
export const shownChoices = (agent: Agent) =>
  agent.status === "paused"
    ? agent.choices.filter(({ code }, index) => (agent.pausedAt ? code === agent.pausedAt : !index))
    : agent.choices;

export function compileAgent(
  program: Program,
  agent: Agent,
  shared: Pick<ActionContext, "extFiles" | "global" | "hydration">,
): Code {
  const choices = program.features.has("qa") ? agent.choices : shownChoices(agent);
  let changeSets = 0;

  const compileChangeSet = (changeSet: ChangeSet) => {
    const label = `${agent.file}/change-set-${++changeSets}`;
    program.using("gates", !!(changeSet.selector || changeSet.js?.trim()));
    return struct({
      _handler: program.import("snippet/nodes/decision", "decision"),
      _conds: compileConditions(program, changeSet.conds),
      _views: program.using("views", changeSet.vstates.length ? changeSet.vstates : undefined),
      _target: changeSet.selector ? program.target(changeSet.selector) : undefined,
      _eligible: changeSet.js?.trim()
        ? program.function({
            name: `${label}/eligibility`,
            signature: "function(element){",
            body: changeSet.js,
          })
        : undefined,
      _qa: program.notes(() => ({
        _name: changeSet.name ?? `Change set ${changeSets}`,
        _selector: changeSet.selector,
        _conds: explainConditions(program, changeSet.conds),
      })),
      _actions: choices.map(({ code }) =>
        actionsFor(changeSet, code).flatMap((action) =>
          compileAction(action, { ...shared, program, agent, changeSet, label: `${label}/${code}` }),
        ),
      ),
    });
  };

  const isNarrowed = choices !== agent.choices;
  const definition = isNarrowed
    ? {
        ...agent,
        choices: choices.map((choice) => ({ ...choice, weight: 1 })),
        pausedAt: undefined,
        fixed: [],
      }
    : agent;
  const fields = agentFields(
    definition,
    (conds) => compileConditions(program, conds),
    new Code("() => true"),
  );
  // A preview of a stopped agent records QA events as a running one would.
  const paused = agent.diagram ? agent.status === "paused" : fields._paused;
  const adaptive = program.using("targeting", isNarrowed ? undefined : adaptArguments(agent));
  program.using("salt", fields._salt);
  program.using("coverage", fields._coverage);
  program.using("md", fields._md);
  program.using("visitorConds", fields._conds);
  program.using("targeting", fields._fixed ?? fields._namespace ?? fields._hashAttribute);
  program.using("inputs", fields._hashAttribute);
  return struct({
    ...fields,
    _weights: program.features.has("api") && fields._weights,
    _qaOnly: undefined,
    _adapt: adaptive && call(program.import("src/core/runtime/adapt", "adapt"), ...adaptive),
    _paused: program.using("paused", paused),
    _qa: program.notes(() => ({
      _name: agent.name,
      _status: agent.status,
      _qaOnly: agent.tags.includes("c-qa"),
      _choiceNames: choices.map(({ name }) => name),
      // The page has used what the Runtime API gave it, and will not ask again.
      _irreversible: !agent.diagram,
      _conds: explainConditions(program, visitorConditions(agent)),
      _edits: 0,
    })),
    // The diagram's other nodes only lead on to their items, so it is walked here and not in the page.
    _changeSets: changeSetsOf(agent).map(compileChangeSet),
  });
}
