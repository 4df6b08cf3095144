import type { Problem } from "../../project/problems.ts";
import type { Versioned } from "../api/answer.ts";
import { getAgent, getGoals, putAgent, putAgentWithGoals, putGoals } from "../api/definitions.ts";
import type { GoalFile } from "../goals/model.ts";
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
    const { saved, work, warnings } = state;
    const { agent, goals } = work.value;
    if (isSameJson(agent, saved.value.agent.data) || isSameJson(goals, saved.value.goals.data)) {
      await writePart(state, "agent", (data, etag) => putAgent(data, { etag, comment }));
      await writePart(state, "goals", (data, etag) => putGoals(data, { etag, comment }));
      return;
    }
    const answer = await putAgentWithGoals(
      {
        agent: { code, value: agent, etag: saved.value.agent.etag },
        goals: { value: goals, etag: saved.value.goals.etag },
      },
      comment,
    );
    saved.value = {
      agent: { data: agent, etag: answer.etags.agent },
      goals: { data: goals, etag: answer.etags.goals },
    };
    warnings.value = [...warnings.value, ...answer.warnings];
  },
});
