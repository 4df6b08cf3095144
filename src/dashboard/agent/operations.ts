import { cleanTag } from "../../base/tags.ts";
import {
  type AgentPatch,
  deleteDefinition,
  patchAgent,
  putAgent,
  putAgentWithGoals,
} from "../api/definitions.ts";
import { codeFor } from "../code-for.ts";
import type { GoalFile } from "../goals/model.ts";
import { isSameJson } from "../use-draft.ts";
import type { SavedAgent } from "./draft.ts";
import { type AgentFile, changeSetsOf } from "./model.ts";
import type { AgentSummary } from "./stage.tsx";

// Changes to a saved agent as a whole. Each is one request, so that it is made whole or not at all.

const tagsWith = ({ tags = [] }: AgentFile, isQa: boolean) => {
  const others = tags.filter((tag) => cleanTag(tag) !== "c-qa");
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
  });
  for (const changeSet of changeSetsOf(copy)) {
    if (changeSet.agent) changeSet.agent = code;
  }
  const goals = withCredits(saved.goals.data, (codes) =>
    codes.includes(original.code) ? [...codes, code] : codes,
  );
  if (isSameJson(goals, saved.goals.data)) await putAgent(copy, { isNew: true, comment });
  else
    await putAgentWithGoals(
      { agent: { code, value: copy, isNew: true }, goals: { value: goals, etag: saved.goals.etag } },
      comment,
    );
  return code;
}

export function deleteAgent({ agent: { data, etag }, goals }: SavedAgent, comment: string) {
  const { code } = data;
  const unlinked = withCredits(goals.data, (codes) => codes.filter((other) => other !== code));
  if (isSameJson(unlinked, goals.data)) return deleteDefinition({ kind: "agent", code }, { etag, comment });
  return putAgentWithGoals(
    { agent: { code, value: null, etag }, goals: { value: unlinked, etag: goals.etag } },
    comment,
  );
}
