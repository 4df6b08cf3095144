import { useRef, useState } from "preact/hooks";
import type { Problem } from "../../project/problems.ts";
import { type Answer, request } from "../api.ts";
import { credits, type GoalFile } from "../goals/model.ts";
import { useProject, useTask } from "../hooks.ts";
import { type AgentFile, agentPath, withCleanCodes } from "./model.ts";

export interface Work {
  agent: AgentFile;
  goals: GoalFile[];
}

export type Saved = { [Part in keyof Work]: Answer<Work[Part]> };

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export async function loadSaved(code: string): Promise<Saved> {
  const [agent, goals] = await Promise.all([
    request<AgentFile>("GET", agentPath(code)),
    request<GoalFile[]>("GET", "goals"),
  ]);
  return { agent: { ...agent, data: withCleanCodes(agent.data) }, goals };
}

/** An agent and the project's goals as they are being edited, beside what was last saved. */
export function useDraft(first: Saved) {
  const project = useProject();
  const task = useTask();
  const workOf = ({ agent, goals }: Saved): Work => ({ agent: agent.data, goals: goals.data });
  // The visual editor's messages arrive between renders, and each must see the one before.
  const state = useRef({ saved: first, work: workOf(first), warnings: [] as Problem[] }).current;
  const [, redraw] = useState({});
  const { code } = first.agent.data;

  async function savePart<Part extends keyof Work>(part: Part, path: string, comment: string) {
    const body = state.work[part];
    if (isSame(body, state.saved[part].data)) return;
    const answer = await request("PUT", path, { body, comment, etag: state.saved[part].etag });
    state.saved = { ...state.saved, [part]: { ...answer, data: body } };
    state.warnings.push(...(answer.warnings ?? []));
  }

  return {
    ...task,
    get work() {
      return state.work;
    },
    get saved() {
      return state.saved;
    },
    get isDirty() {
      return !isSame(state.work, workOf(state.saved));
    },
    warnings: state.warnings,
    change(edit: (work: Work) => unknown) {
      const work = structuredClone(state.work);
      edit(work);
      state.work = work;
      redraw({});
    },
    save: (comment: string) =>
      task.run(async () => {
        state.warnings = [];
        // The project must be valid after each of the two writes, and the agent may name a new goal.
        const { goal } = state.work.agent;
        const needsGoals =
          goal && !state.saved.goals.data.some((known) => known.code === goal && credits(known, code));
        if (needsGoals) await savePart("goals", "goals", comment);
        await savePart("agent", agentPath(code), comment);
        await savePart("goals", "goals", comment);
        await project.reload();
      }),
    /** Drops the edits, and takes up what the server has now. */
    reset: () =>
      task.run(async () => {
        const [saved] = await Promise.all([loadSaved(code), project.reload()]);
        Object.assign(state, { saved, work: workOf(saved), warnings: [] });
      }),
  };
}

export type Draft = ReturnType<typeof useDraft>;
