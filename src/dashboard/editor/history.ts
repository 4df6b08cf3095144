import type { AgentDraft, AgentWork } from "../agent/draft.ts";
import { isSameJson } from "../use-draft.ts";
import type { SessionRecord } from "./record.ts";

const MAX_STEPS = 200;

interface Step {
  work: AgentWork;
  /** The variation that was changed. */
  choice: string;
}

/** Undo and redo for the editor's edits. */
export function createHistory(draft: () => AgentDraft, record: SessionRecord) {
  const past: Step[] = [];
  const future: Step[] = [];
  let latest: AgentWork | undefined;
  let lastGesture: string | undefined;

  /** A step holds the whole draft, so going back past an edit made in the dashboard would undo that unseen. */
  function forgetIfOvertaken() {
    if (!isSameJson(latest, draft().work)) past.length = future.length = 0;
  }

  function travel(from: Step[], to: Step[]) {
    forgetIfOvertaken();
    const step = from.pop();
    if (!step) return;
    to.push({ work: draft().work, choice: step.choice });
    draft().replace(step.work);
    latest = step.work;
    lastGesture = undefined;
    record.choice = step.choice;
  }

  return {
    change(edit: (work: AgentWork) => void, gesture?: string) {
      forgetIfOvertaken();
      const before = draft().work;
      draft().change(edit);
      latest = draft().work;
      if (isSameJson(before, latest)) return;
      if (!gesture || gesture !== lastGesture || !past.length)
        past.push({ work: before, choice: record.choice });
      if (past.length > MAX_STEPS) past.shift();
      lastGesture = gesture;
      future.length = 0;
    },
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    steps() {
      forgetIfOvertaken();
      return { canUndo: past.length > 0, canRedo: future.length > 0 };
    },
  };
}
