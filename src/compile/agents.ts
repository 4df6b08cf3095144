import { bucketLimits } from "../core/assign.ts";
import { type Agent, actionsFor } from "../project/project.ts";
import type { Action } from "../project/schema/actions.ts";
import type { ChangeSet, Diagram } from "../project/schema/agent.ts";
import { compileAction } from "./actions.ts";
import { compileConditions, explainConditions } from "./conditions.ts";
import { type Code, struct } from "./emit.ts";
import type { Program } from "./program.ts";

type Entry = Diagram["items"][number];
type DiagramNode = Diagram | Entry | Entry["items"][number] | ChangeSet;

/** The choices that the script can show. A paused agent's other variations are left out of it. */
export const shownChoices = (agent: Agent) =>
  agent.status === "paused"
    ? agent.choices.filter(({ code }, index) => (agent.pausedAt ? code === agent.pausedAt : !index))
    : agent.choices;

export function compileAgent(program: Program, agent: Agent, extFiles: Map<Action, string>): Code {
  const choices = program.features.has("qa") ? agent.choices : shownChoices(agent);
  let changeSets = 0;

  const compileChangeSet = (changeSet: ChangeSet) => {
    const label = `${agent.file}/change-set-${++changeSets}`;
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
          compileAction(action, { program, agent, changeSet, extFiles, label: `${label}/${code}` }),
        ),
      ),
    });
  };

  const compileNode = (node: DiagramNode): Code =>
    node.module === "wa-decision"
      ? compileChangeSet(node)
      : struct({
          _handler: program.import("snippet/nodes/branch", "branch"),
          _items: node.items.map(compileNode),
        });

  const paused = agent.status === "paused";
  return struct({
    _code: agent.code,
    _choices: choices.map(({ code }) => code),
    _limits: paused ? undefined : bucketLimits(choices.map(({ weight }) => weight)),
    _paused: program.using("paused", paused),
    _salt: program.using("salt", agent.salt),
    _coverage: program.using("coverage", agent.coverage < 1 && agent.coverage),
    _md: program.using("md", choices.some(({ md }) => md) && choices.map(({ md }) => md)),
    _conds: program.using("visitorConds", compileConditions(program, agent.conds)),
    _qa: program.notes(() => ({
      _name: agent.name,
      _status: agent.status,
      _qaOnly: agent.tags.includes("c-qa"),
      _choiceNames: choices.map(({ name }) => name),
      _pausedAt: choices.indexOf(shownChoices(agent)[0] as (typeof choices)[number]),
      _conds: explainConditions(program, agent.conds),
      _edits: 0,
    })),
    _diagram: compileNode(agent.diagram as Diagram),
  });
}
