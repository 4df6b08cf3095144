import type { Vocabulary } from "../../core/conditions/parser.ts";
import { cleanCode } from "../../core/identifiers.ts";
import { suggest } from "../../core/nearest.ts";
import { withType } from "../../core/runtime/rules.ts";
import type { Cursor } from "../files/cursor.ts";
import { checkStyle } from "../syntax/style.ts";
import { type ConditionContext, checkConditions } from "./conditions.ts";
import { checkFlags, experimentCodes, type ReadFlag } from "./flags.ts";
import { checkFlowletCalls, checkNamespaces } from "./targeting.ts";

// Mistakes that no single value shows.

const changeSetsAt = (agent: Cursor) =>
  [agent.get("diagram")]
    .flatMap(childrenOf)
    .flatMap(childrenOf)
    .flatMap(childrenOf)
    .filter(isModule("wa-decision"));

const childrenOf = (node: Cursor) => node.get("items").items;

const isModule = (module: string) => (node: Cursor) => node.get("module").value === module;

export const scriptsAt = (agent: Cursor) =>
  changeSetsAt(agent).flatMap((changeSet) =>
    changeSet.get("actions").entries.flatMap(([, list]) => list.items.filter(isModule("wa-script"))),
  );

function uniqueCodes(owners: Cursor[], kind: string): Set<string> {
  const first = new Map<string, Cursor>();
  for (const field of owners.map((owner) => owner.get("code"))) {
    if (field.code === undefined) continue;
    const earlier = first.get(field.code);
    if (!earlier) first.set(field.code, field);
    else {
      const { file, line } = earlier.document.place(earlier.path);
      field.complain(`Duplicate ${kind} code "${field.code}": it is already used at ${file}:${line}.`);
    }
  }
  return new Set(first.keys());
}

function checkReference(field: Cursor, known: Set<string>, kind: string) {
  if (field.code !== undefined && !known.has(field.code))
    field.complain(`There is no ${kind} "${field.code}". ${suggest(field.code, known)}`);
}

function checkScript(script: Cursor, changeSet: Cursor) {
  const has = (key: string) => script.get(key).value !== undefined;
  if (has("js") === has("file")) script.complain('A wa-script needs either "js" or "file".');
  if (script.get("selector").text || changeSet.get("selector").text) return;
  if (script.get("prehide").value === true)
    script.get("prehide").warn('There is nothing to prehide without a "selector".');
  if (script.get("watch").value === true && !script.get("watch_sel").text) {
    script.get("watch").warn('There is nothing to watch without a "selector".');
  }
}

function checkChangeSet(changeSet: Cursor, agentCode: string | undefined, choices: Set<string>) {
  const owner = changeSet.get("agent");
  if (agentCode && owner.code !== undefined && owner.code !== agentCode) {
    owner.complain(`This change set names the agent "${owner.code}" but is in "${agentCode}".`);
  }
  const seen = new Set<string>();
  const confirms: Cursor[] = [];
  for (const [key, list] of changeSet.get("actions").entries) {
    const choice = cleanCode(key);
    if (choices.size && !choices.has(choice))
      list.complain(`There is no choice "${choice}". ${suggest(choice, choices)}`, { key: true });
    if (seen.has(choice)) list.complain(`The choice "${choice}" appears twice.`, { key: true });
    seen.add(choice);
    list.items.filter(isModule("wa-script")).forEach((script, index) => {
      if (index)
        script.complain(
          `Variation "${choice}" has more than one wa-script. Merge them, or add a change set.`,
        );
      if (script.get("confirm").value === true) confirms.push(script.get("confirm"));
      checkScript(script, changeSet);
    });
    for (const action of list.items.filter(isModule("wa-set-style"))) checkStyle(action.get("style"));
  }
  if (confirms.length < choices.size) {
    confirms[0]?.warn(
      "Only some variations wait for confirm(), so they count different visitors and cannot be compared fairly.",
    );
  }
}

function checkAgent(agent: Cursor, context: ConditionContext) {
  const choices = agent.get("choices").items;
  const codes = uniqueCodes(choices, "choice");
  checkReference(agent.get("pausedAt"), codes, "choice");
  if (choices.length && choices.every((choice) => choice.get("weight").value === 0)) {
    agent.get("choices").complain("Every weight is 0: at least one must be above it.");
  }
  const tagged = agent.get("tags").items.some((tag) => tag.code?.toLowerCase() === "c-wa");
  const hasDiagram = agent.get("diagram").value !== undefined;
  if (tagged && !hasDiagram)
    agent.complain('An agent tagged "c-wa" needs a "diagram": root → entry → wa-start → wa-decision.');
  if (hasDiagram && !tagged)
    agent.get("tags").complain('An agent with a diagram needs "c-wa" in its "tags".');
  for (const tag of agent.get("tags").items) {
    // A misspelt QA tag would publish a draft.
    if (/^c[\s_]?qa$|^qa$/i.test(tag.code ?? ""))
      tag.complain(`Unknown tag "${tag.code}". Did you mean "c-qa"?`);
  }
  const changeSets = changeSetsAt(agent);
  for (const changeSet of changeSets) checkChangeSet(changeSet, agent.get("code").code, codes);
  const fixed = agent.get("fixed").items;
  for (const rule of fixed) checkReference(rule.get("choice"), codes, "choice");
  for (const owner of [agent, ...changeSets, ...fixed])
    checkConditions(owner.get("conds"), context, hasDiagram ? "page" : "api");
}

function checkMainGoal(agent: Cursor, goals: Cursor[]) {
  const credits = (goal: Cursor) =>
    !goal.get("agents").value || goal.get("agents").items.some(({ code }) => code === agent.get("code").code);
  const crediting = new Set(goals.filter(credits).flatMap((goal) => goal.get("code").code ?? []));
  checkReference(agent.get("goal"), crediting, "goal of this agent named");
  if (agent.get("adaptive").value && !crediting.size)
    agent.get("adaptive").warn("No goal credits this agent, so it has nothing to learn from.");
}

function traitsOf(settings: Cursor): Set<string> | undefined {
  const [declared, rules] = [settings.get("traits"), settings.get("rules").items];
  if (!declared.value && !rules.length) return undefined;
  return new Set([
    ...declared.entries.flatMap(([type, values]) =>
      values.items.map((value) => `${cleanCode(type)}:${value.code}`),
    ),
    ...rules.flatMap((rule) => rule.get("features").items.map(({ code = "" }) => withType(code))),
    ...rules.flatMap((rule) => (rule.get("segment").code ? `segment:${rule.get("segment").code}` : [])),
  ]);
}

export function crossCheck(
  settings: Cursor,
  agents: Cursor[],
  vocabulary: Vocabulary,
  flags: ReadFlag[],
  hasAllFlags: boolean,
) {
  const list = (key: string) => settings.get(key).items;
  const goals = uniqueCodes(list("goals"), "goal");
  const context = { vocabulary, goals, traits: traitsOf(settings), geo: settings.get("geo") };
  for (const agent of agents) {
    checkAgent(agent, context);
    checkMainGoal(agent, list("goals"));
  }
  const agentCodes = uniqueCodes(agents, "agent");
  checkFlags(flags, hasAllFlags, agentCodes, context);
  for (const { code } of flags.flatMap(experimentCodes)) agentCodes.add(code);
  checkNamespaces(agents);
  uniqueCodes(list("viewStates"), "view state");
  uniqueCodes(list("audiences"), "audience");
  uniqueCodes(list("flowlets"), "flowlet");
  uniqueCodes(list("sources"), "source");
  checkFlowletCalls(list("flowlets"));

  const commands = list("flowlets").flatMap((flowlet) => flowlet.get("commands").items);
  const inPages = agents.some((agent) => agent.get("diagram").value);
  for (const owner of [...list("goals"), ...list("viewStates")])
    checkConditions(owner.get("on").get("url"), context, "page");
  for (const audience of list("audiences")) checkConditions(audience.get("conds"), context, undefined);
  for (const rule of list("rules")) checkConditions(rule.get("conds"), context, inPages ? "page" : "api");
  for (const command of commands) {
    checkConditions(command.get("conds"), context, "api");
    checkReference(command.get("g"), goals, "goal");
  }

  // An agent whose file could not be read may be the one that is named.
  if (!hasAllFlags || agents.some((agent) => agent.get("code").code === undefined)) return;
  const references = [
    ...[...list("goals"), ...list("rules")].flatMap((owner) => owner.get("agents").items),
    ...commands.flatMap((command) => [command.get("a"), ...command.get("to").items]),
  ];
  for (const reference of references) checkReference(reference, agentCodes, "agent");
}
