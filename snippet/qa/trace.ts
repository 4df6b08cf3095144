import type { Seen } from "../../src/core/conditions/visit.ts";
import type { QaEvent, QaGlobals } from "../../src/core/qa-state.ts";
import type { ExecResult } from "../../src/core/runtime/types.ts";
import type { Agent } from "../types.ts";

const MAX_KEPT = 100;

export const traced: QaEvent[] = [];

export const trace = (event: QaEvent) => {
  if (traced.push(event) > MAX_KEPT) traced.shift();
  (window as QaGlobals).waxwingTestEvent?.(event);
};

export const countAgentEdit = (agent: Agent | undefined) => {
  if (agent?._qa) agent._qa._edits++;
};

export const traceResult = ({ items, sels }: ExecResult, seen: Seen) => {
  for (const item of items) {
    if ("a" in item) trace({ type: "selection", agent: item.a, choice: `${item.c}` });
    else {
      const credited = item.rs.filter(({ v }) => v);
      const ignored = credited.length
        ? undefined
        : "no agent has selected, its limit is reached, or its value is out of range";
      trace({
        type: "goal",
        goal: item.g,
        value: credited[0]?.v,
        ignored,
        sels: Object.fromEntries(credited.map(({ a }) => [a, `${sels[a] ?? seen[a]}`])),
      });
    }
  }
};
