import type { Agent } from "../types.ts";
import { forced, testOptions } from "./preview.ts";

/** The choice that a preview or the agent's status settles: an index, -1 for none, or `undefined` to decide as usual. */
export const settledChoice = (agent: Agent): number | undefined => {
  const wanted = forced.get(agent._code);
  const index = agent._choices.indexOf(wanted as string);
  if (index >= 0) return index;
  if (wanted === null || testOptions()?.only || agent._qa?._status === "stopped") return -1;
  return agent._paused ? (agent._pausedAt ?? 0) : undefined;
};

export const isForced = (agent: Agent) => agent._choices.includes(forced.get(agent._code) as string);
