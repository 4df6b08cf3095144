import type { Vocabulary } from "../../core/conditions/parser.ts";
import { TESTED_PAGES } from "../../core/editor.ts";
import { cleanCode } from "../../core/identifiers.ts";
import { SEGMENT, withType } from "../../core/runtime/rules.ts";
import type { Cursor } from "../files/cursor.ts";
import { checkAgent, checkMainGoal } from "./agents.ts";
import { checkReference, uniqueCodes } from "./codes.ts";
import { checkConditions, checkPatterns } from "./conditions.ts";
import { checkDomains } from "./domains.ts";
import { checkFlags, experimentCodes, type ReadFlag } from "./flags.ts";
import { checkIntegrations } from "./integrations.ts";
import { checkPastedSelector } from "./pasted.ts";
import { checkFlowletCalls, checkNamespaces } from "./targeting.ts";

function traitsOf(settings: Cursor): Set<string> | undefined {
  const declared = settings.get("traits");
  const rules = settings.get("rules").items;
  if (!declared.value && !rules.length) return undefined;
  return new Set([
    ...declared.entries.flatMap(([type, values]) =>
      values.items.map((value) => `${cleanCode(type)}:${value.code}`),
    ),
    ...rules.flatMap((rule) => rule.get("features").items.map(({ code = "" }) => withType(code))),
    ...rules.flatMap((rule) => (rule.get("segment").code ? `${SEGMENT}${rule.get("segment").code}` : [])),
  ]);
}

/**
 * Finds the mistakes that no single value shows, such as a code that is used twice or names nothing. Unless it
 * `hasAllFiles`, a code that it does not know may be that of a file which could not be read.
 */
export async function crossCheck(
  settings: Cursor,
  agents: Cursor[],
  vocabulary: Vocabulary,
  flags: ReadFlag[],
  hasAllFiles: boolean,
) {
  const list = (key: string) => settings.get(key).items;
  const goals = uniqueCodes(list("goals"), "goal");
  const knowsAllAgents = hasAllFiles && agents.every((agent) => agent.get("code").code !== undefined);
  const selectable = knowsAllAgents
    ? new Set([
        ...agents.flatMap((agent) => agent.get("code").code ?? []),
        ...flags.flatMap(experimentCodes).map(({ code }) => code),
      ])
    : undefined;
  const context = {
    vocabulary,
    goals,
    selectable,
    traits: traitsOf(settings),
    geo: settings.get("geo"),
    patterns: [],
  };
  for (const agent of agents) {
    checkAgent(agent, context);
    checkMainGoal(agent, list("goals"));
  }
  const agentCodes = uniqueCodes(agents, "agent");
  checkFlags(flags, hasAllFiles, agentCodes, context);
  for (const { code } of flags.flatMap(experimentCodes)) agentCodes.add(code);
  checkNamespaces(agents);
  checkDomains(settings, agents, vocabulary);
  checkIntegrations(settings, agents);
  uniqueCodes(list("viewStates"), "view state");
  uniqueCodes(list("audiences"), "audience");
  uniqueCodes(list("flowlets"), "flowlet");
  uniqueCodes(list("sources"), "source");
  checkFlowletCalls(list("flowlets"));

  const commands = list("flowlets").flatMap((flowlet) => flowlet.get("commands").items);
  const inPages = agents.some((agent) => agent.get("diagram").value);
  for (const owner of [...list("goals"), ...list("viewStates")]) {
    checkConditions(owner.get("on").get("url"), context, "page");
    if (owner.get("clickPages").value !== TESTED_PAGES)
      checkConditions(owner.get("clickPages"), context, "page");
    for (const [kind, field] of owner.get("on").entries) if (kind !== "event") checkPastedSelector(field);
    checkPastedSelector(owner.get("value").get("from"));
  }
  for (const audience of list("audiences")) checkConditions(audience.get("conds"), context, undefined);
  for (const rule of list("rules")) checkConditions(rule.get("conds"), context, inPages ? "page" : "api");
  for (const command of commands) {
    checkConditions(command.get("conds"), context, "api");
    checkReference(command.get("g"), goals, "goal");
  }

  await checkPatterns(context);

  if (!knowsAllAgents) return;
  const references = [
    ...[...list("goals"), ...list("rules")].flatMap((owner) => owner.get("agents").items),
    ...commands.flatMap((command) => [command.get("a"), ...command.get("to").items]),
  ];
  for (const reference of references) checkReference(reference, agentCodes, "agent");
}
