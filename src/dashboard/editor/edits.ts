import { type ClickGoal, TESTED_PAGES } from "../../core/editor.ts";
import type { AgentWork } from "../agent/draft.ts";
import { type AgentFile, changeSetsOf, freeChoiceCode } from "../agent/model.ts";
import { pageConditions } from "../agent/page-address.ts";
import { codeFor } from "../code-for.ts";
import type { SessionRecord } from "./record.ts";

// What the editor may do to a draft, apart from its actions.

const MAX_GOALS = 20;
const MAX_NAME = 100;
const MAX_SELECTOR = 2000;

function checkName(name: unknown): string {
  if (typeof name === "string" && name.trim() && name.length <= MAX_NAME) return name.trim();
  throw new Error(`A name has 1 to ${MAX_NAME} characters.`);
}

/** Returns its code. */
export function addChoice(agent: AgentFile, copyOf?: string) {
  const code = freeChoiceCode(agent);
  if (!code) throw new Error("This test has no letter left for another variation.");
  const source = agent.choices.find((choice) => choice.code === copyOf);
  const name = source ? `Copy of ${source.name ?? source.code}`.slice(0, MAX_NAME) : `Variation ${code}`;
  // Beside weights of 50 and 50, the default of 1 would get next to no visitors.
  const weight = source?.weight || agent.choices.findLast((choice) => choice.weight !== 0)?.weight;
  agent.choices.push({ code, name, weight, md: source?.md });
  for (const { actions } of changeSetsOf(agent)) {
    const copied = source && actions[source.code];
    if (copied) actions[code] = structuredClone(copied);
  }
  return code;
}

export function renameChoice({ choices }: AgentFile, code: string, name: unknown) {
  for (const choice of choices) if (choice.code === code) choice.name = checkName(name);
}

export const goalsMadeIn = ({ goals }: AgentWork, record: SessionRecord): (ClickGoal & { code: string })[] =>
  goals.flatMap(({ code, name = code, on }) => {
    const made = record.goals.find((goal) => goal.code === code);
    return made ? { ...made, name, selector: on?.click ?? "" } : [];
  });

export function setGoals(work: AgentWork, goals: ClickGoal[], record: SessionRecord) {
  const isUsable = ({ selector, page }: ClickGoal) =>
    typeof selector === "string" &&
    selector.length <= MAX_SELECTOR &&
    (!page || page === TESTED_PAGES || new URL(page).origin === record.origin);
  if (goals.length > MAX_GOALS || !goals.every(isUsable)) throw new Error("These goals cannot be used.");
  const made = goalsMadeIn(work, record);
  const isSame = (one: ClickGoal, other: ClickGoal) =>
    one.selector === other.selector && one.page === other.page;
  const dropped = made.filter((own) => !goals.some((goal) => isSame(goal, own)));
  work.goals = work.goals.filter(({ code }) => !dropped.some((goal) => goal.code === code));
  for (const goal of goals) {
    const { selector, page } = goal;
    const name = checkName(goal.name);
    const known = work.goals.find(({ code }) => code === made.find((own) => isSame(goal, own))?.code);
    if (known) {
      known.name = name;
      continue;
    }
    const code = codeFor("g", name, [...work.goals, ...record.goals]);
    record.goals.push({ code, page });
    const clickPages = page && page !== TESTED_PAGES ? pageConditions(page) : page;
    work.goals.push({ code, name, agents: [record.agent], on: { click: selector }, clickPages });
  }
  if (!work.goals.some(({ code }) => code === work.agent.goal))
    work.agent.goal = goalsMadeIn(work, record)[0]?.code;
}
