import { formatPercent } from "../../base/format.ts";
import { cleanTag } from "../../base/tags.ts";
import { cleanCode } from "../../core/identifiers.ts";
import { suggest } from "../../core/nearest.ts";
import type { Cursor } from "../files/cursor.ts";
import { checkStyle } from "../syntax/style.ts";
import { checkReference, uniqueCodes } from "./codes.ts";
import { type ConditionContext, checkConditions } from "./conditions.ts";
import { checkPastedAction, checkPastedSelector } from "./pasted.ts";

const childrenOf = (node: Cursor) => node.get("items").items;

const isModule = (module: string) => (node: Cursor) => node.get("module").value === module;

export function changeSetsAt(agent: Cursor) {
  const entries = childrenOf(agent.get("diagram"));
  const starts = entries.flatMap(childrenOf);
  return starts.flatMap(childrenOf).filter(isModule("wa-decision"));
}

/** A change set's actions of one kind, in all its variations. */
export const actionsAt = (changeSet: Cursor, module: string) =>
  changeSet.get("actions").entries.flatMap(([, list]) => list.items.filter(isModule(module)));

export const scriptsAt = (agent: Cursor) =>
  changeSetsAt(agent).flatMap((changeSet) => actionsAt(changeSet, "wa-script"));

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
      if (index > 0)
        script.complain(
          `Variation "${choice}" has more than one wa-script. Merge them, or add a change set.`,
        );
      if (script.get("confirm").value === true) confirms.push(script.get("confirm"));
      checkScript(script, changeSet);
    });
    for (const action of list.items.filter(isModule("wa-set-style"))) checkStyle(action.get("style"));
    list.items.forEach(checkPastedAction);
  }
  checkPastedSelector(changeSet.get("selector"));
  if (confirms.length < choices.size) {
    confirms[0]?.warn(
      "Only some variations wait for confirm(), so they count different visitors and cannot be compared fairly.",
    );
  }
}

function checkCondsAt(agent: Cursor) {
  const { value = [] } = agent.get("conds");
  const hasNone = Array.isArray(value) && !value.length;
  if (hasNone && agent.get("condsAt").code?.toLowerCase() === "entry")
    agent.get("condsAt").warn('"condsAt" has no effect, because this agent has no visitor conditions.');
}

/** A weight that is left out is 1. Beside 90 or 0.5, it was meant to be the rest. */
function checkWeights(choices: Cursor[]) {
  const weights = choices.map((choice) => choice.get("weight").value);
  const given = weights.filter((weight) => typeof weight === "number");
  const lacking = choices.find((_, index) => weights[index] === undefined);
  if (!lacking || !given.some((weight) => weight >= 10 || !Number.isInteger(weight))) return;
  const total = given.reduce((sum, weight) => sum + weight, weights.length - given.length);
  lacking.warn(
    `This choice has no "weight", which means 1 beside ${given.join(" and ")}: it gets ${formatPercent(1 / total)} of visitors. Give every choice a weight.`,
  );
}

export function checkAgent(agent: Cursor, context: ConditionContext) {
  const choices = agent.get("choices").items;
  const codes = uniqueCodes(choices, "choice");
  checkReference(agent.get("pausedAt"), codes, "choice");
  if (choices.length && choices.every((choice) => choice.get("weight").value === 0)) {
    agent.get("choices").complain("Every weight is 0: at least one must be above it.");
  }
  checkWeights(choices);
  const tagged = agent.get("tags").items.some((tag) => cleanTag(tag.text ?? "") === "c-wa");
  const hasDiagram = agent.get("diagram").value !== undefined;
  if (tagged && !hasDiagram)
    agent.complain('An agent tagged "c-wa" needs a "diagram": root → entry → wa-start → wa-decision.');
  if (hasDiagram && !tagged)
    agent.get("tags").complain('An agent with a diagram needs "c-wa" in its "tags".');
  for (const tag of agent.get("tags").items) {
    // A misspelt QA tag would publish a draft.
    if (/^c[\s_]?qa$|^qa$/.test(cleanTag(tag.text ?? "")))
      tag.complain(`Unknown tag "${tag.code}". Did you mean "c-qa"?`);
    const words = (tag.text ?? "").split(/[\s,;]+/).filter(Boolean);
    if (words.length > 1 && words.some((word) => cleanTag(word) === "c-qa"))
      tag.warn('This is one tag, and not "c-qa", so visitors get this agent. Give each tag its own quotes.');
  }
  const changeSets = changeSetsAt(agent);
  for (const changeSet of changeSets) checkChangeSet(changeSet, agent.get("code").code, codes);
  checkCondsAt(agent);
  const fixed = agent.get("fixed").items;
  for (const rule of fixed) checkReference(rule.get("choice"), codes, "choice");
  for (const owner of [agent, ...changeSets, ...fixed])
    checkConditions(owner.get("conds"), context, hasDiagram ? "page" : "api");
}

export function checkMainGoal(agent: Cursor, goals: Cursor[]) {
  const credits = (goal: Cursor) =>
    !goal.get("agents").value || goal.get("agents").items.some(({ code }) => code === agent.get("code").code);
  const crediting = new Set(goals.filter(credits).flatMap((goal) => goal.get("code").code ?? []));
  checkReference(agent.get("goal"), crediting, "goal of this agent named");
  if (agent.get("adaptive").value && !crediting.size)
    agent.get("adaptive").warn("No goal credits this agent, so it has nothing to learn from.");
}
