import type { QaEvent, QaGlobals } from "../../src/core/qa-state.ts";
import type { Agent } from "../types.ts";

const MOST_KEPT = 100;

export const traced: QaEvent[] = [];

export const trace = (event: QaEvent) => {
  if (traced.push(event) > MOST_KEPT) traced.shift();
  (window as QaGlobals).waxwingTestEvent?.(event);
};

export const countAgentEdit = (agent: Agent | undefined) => {
  if (agent?._qa) agent._qa._edits++;
};
