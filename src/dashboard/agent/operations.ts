import { type AgentPatch, deleteDefinition, patchAgent, putAgent, putGoals } from "../api/definitions.ts";
import { codeFor } from "../code-for.ts";
import type { GoalFile } from "../goals/model.ts";
import type { SavedAgent } from "./draft.ts";
import { type AgentFile, changeSetsOf } from "./model.ts";
import type { AgentSummary } from "./stage.tsx";

// Changes to a saved agent as a whole. The project must be valid after each single request, which sets their order.

const tagsWith = ({ tags = [] }: AgentFile, isQa: boolean) => {
  const others = tags.filter((tag) => tag.trim().toLowerCase() !== "c-qa");
  return isQa ? [...others, "c-qa"] : others;
};

export interface StageChange {
  status: AgentSummary["status"];
  isQa: boolean;
  /** The variation that everyone gets. */
  pausedAt?: string;
}

export function changeStage({ agent }: SavedAgent, { status, isQa, pausedAt }: StageChange, comment: string) {
  const patch = { status, pausedAt: pausedAt ?? null, tags: tagsWith(agent.data, isQa) } satisfies AgentPatch;
  return patchAgent(agent.data.code, patch, { etag: agent.etag, comment });
}

/** Changes the agents of every goal that lists its agents. */
const withCredits = (goals: GoalFile[], change: (codes: string[]) => string[]) =>
  goals.map((goal) => (goal.agents ? { ...goal, agents: change(goal.agents) } : goal));

/** Resolves to the copy's code. */
export async function duplicateAgent(saved: SavedAgent, existing: AgentSummary[], comment: string) {
  const original = saved.agent.data;
  const name = `${original.name ?? original.code} (copy)`;
  const code = codeFor("a", name, existing);
  const copy = structuredClone<AgentFile>({
    ...original,
    code,
    name,
    status: "running",
    tags: tagsWith(original, true),
    pausedAt: undefined,
    // With the same salt or namespace it would draw the same visitors.
    salt: undefined,
    namespace: undefined,
    // It can name its goal only once the goal counts for it.
    goal: undefined,
  });
  for (const changeSet of changeSetsOf(copy)) {
    if (changeSet.agent) changeSet.agent = code;
  }
  await putAgent(copy, { isNew: true, comment });
  const goals = withCredits(saved.goals.data, (codes) =>
    codes.includes(original.code) ? [...codes, code] : codes,
  );
  await putGoals(goals, { etag: saved.goals.etag, comment });
  if (original.goal) await patchAgent(code, { goal: original.goal }, { comment });
  return code;
}

/** If the deletion itself is refused, the agent gets its goals back, and `onUndone` is awaited. */
export async function deleteAgent(
  { agent, goals }: SavedAgent,
  comment: string,
  onUndone: () => Promise<void>,
) {
  const { code, goal } = agent.data;
  const withoutGoal = await patchAgent(code, { goal: null }, { etag: agent.etag, comment });
  const unlinked = await putGoals(
    withCredits(goals.data, (codes) => codes.filter((other) => other !== code)),
    { etag: goals.etag, comment },
  );
  try {
    await deleteDefinition({ kind: "agent", code }, { etag: withoutGoal.etag, comment });
  } catch (error) {
    await putGoals(goals.data, { etag: unlinked.etag, comment });
    await patchAgent(code, { goal: goal ?? null }, { comment });
    await onUndone();
    throw error;
  }
}
