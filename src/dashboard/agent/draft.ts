import type { Problem } from "../../project/problems.ts";
import type { Versioned } from "../api/answer.ts";
import { getAgent, getGoals, putAgent, putGoals } from "../api/definitions.ts";
import { credits, type GoalFile } from "../goals/model.ts";
import { type Draft, type DraftSource, type DraftState, isSameJson } from "../use-draft.ts";
import { type AgentFile, withCleanCodes } from "./model.ts";

/** An agent is edited together with the project's goals, which name the agents that they count for. */
export interface AgentWork {
  agent: AgentFile;
  goals: GoalFile[];
}

export interface SavedAgent {
  agent: Versioned<AgentFile>;
  goals: Versioned<GoalFile[]>;
}

export type AgentDraft = Draft<SavedAgent, AgentWork>;

type State = DraftState<SavedAgent, AgentWork>;

async function writePart<Part extends keyof AgentWork>(
  { saved, work, warnings }: State,
  part: Part,
  put: (data: AgentWork[Part], etag?: string) => Promise<{ etag?: string; warnings: Problem[] }>,
) {
  const data = work.value[part];
  if (isSameJson(data, saved.value[part].data)) return;
  const answer = await put(data, saved.value[part].etag);
  saved.value = { ...saved.value, [part]: { data, etag: answer.etag } };
  warnings.value = [...warnings.value, ...answer.warnings];
}

export const agentSource = (code: string): DraftSource<SavedAgent, AgentWork> => ({
  async load() {
    const [agent, goals] = await Promise.all([getAgent(code), getGoals()]);
    return { agent: { data: withCleanCodes(agent.data), etag: agent.etag }, goals };
  },

  workOf: ({ agent, goals }) => ({ agent: agent.data, goals: goals.data }),

  async write(state, comment) {
    const writeAgent = () => writePart(state, "agent", (agent, etag) => putAgent(agent, { etag, comment }));
    const writeGoals = () => writePart(state, "goals", (goals, etag) => putGoals(goals, { etag, comment }));
    // The project must be valid after each of the two writes, and the agent may name a new goal.
    const { goal } = state.work.value.agent;
    const isGoalSaved = state.saved.value.goals.data.some(
      (known) => known.code === goal && credits(known, code),
    );
    if (goal && !isGoalSaved) await writeGoals();
    await writeAgent();
    await writeGoals();
  },
});
