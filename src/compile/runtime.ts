import { flowletEntries, ruleFields } from "../core/runtime/definitions.ts";
import { declaredTraits, type Project } from "../project/project.ts";
import { compileConditions } from "./conditions.ts";
import { Code, call, emit, struct } from "./emit.ts";
import type { Program } from "./program.ts";

const rulesOf = (program: Program) => program.import("snippet/visitor/visit", "rules");

/** A statement that gives the script its targeting rules, or none. */
export function compileRules(program: Program, { settings }: Project): string {
  if (!settings.rules.length) return "";
  program.features.add("targeting").add("traits");
  const rules = settings.rules.map((rule) =>
    struct(ruleFields(rule, (conds) => compileConditions(program, conds))),
  );
  return `${rulesOf(program).source}.push(...${emit(rules)});`;
}

/** The function that runs the Runtime API's commands, over the entry module's `agents` and `goals`. */
export function compileExecute(program: Program, { settings }: Project): Code {
  program.features.add("targeting").add("traits").add("inputs");
  const flowlets = flowletEntries(settings, (conds) => compileConditions(program, conds));
  const runtime = struct({
    _agents: new Code("new Map(agents.map((agent) => [agent._code, agent]))"),
    _goals: new Code("goals"),
    _flowlets: new Code(`new Map(${emit(flowlets)})`),
    _rules: rulesOf(program),
    _traits: declaredTraits(settings) ?? [],
    _rates: settings.rates,
  });
  return call(program.import("snippet/api/execute", "createExecute"), runtime);
}
