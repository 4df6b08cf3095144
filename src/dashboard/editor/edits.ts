import type { ClickGoal } from "../../core/editor.ts";
import type { AgentWork } from "../agent/draft.ts";
import { type AgentFile, changeSetsOf, freeChoiceCode } from "../agent/model.ts";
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
  goals
    .filter(({ code }) => record.goals.includes(code))
    .map(({ code, name = code, on }) => ({ code, name, selector: on?.click ?? "" }));

export function setGoals(work: AgentWork, goals: ClickGoal[], record: SessionRecord) {
  const isUsable = ({ selector }: ClickGoal) =>
    typeof selector === "string" && selector.length <= MAX_SELECTOR;
  if (goals.length > MAX_GOALS || !goals.every(isUsable)) throw new Error("These goals cannot be used.");
  const made = goalsMadeIn(work, record);
  const dropped = made.filter(({ selector }) => !goals.some((goal) => goal.selector === selector));
  work.goals = work.goals.filter(({ code }) => !dropped.some((goal) => goal.code === code));
  for (const { name, selector } of goals) {
    const code = made.find((goal) => goal.selector === selector)?.code;
    const known = work.goals.find((goal) => goal.code === code);
    if (known) known.name = checkName(name);
    else {
      const fresh = codeFor("g", checkName(name), work.goals);
      record.goals.push(fresh);
      work.goals.push({
        code: fresh,
        name: checkName(name),
        agents: [record.agent],
        on: { click: selector },
      });
    }
  }
  if (!work.goals.some(({ code }) => code === work.agent.goal))
    work.agent.goal = goalsMadeIn(work, record)[0]?.code;
}
