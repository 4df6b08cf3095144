import { assign, isCovered } from "../../src/core/assign.ts";
import { settledChoice } from "../qa/choose.ts";
import type { Agent } from "../types.ts";
import { recall, recallPublic, visitorId } from "./memory.ts";
import { isIgnored } from "./tracking.ts";

/** The index of the visitor's choice, or -1 outside the agent's coverage. Stores and sends nothing. */
export const choose = (agent: Agent): number => {
  const settled = WITH.qa ? settledChoice(agent) : undefined;
  if (settled !== undefined) return settled;
  if (isIgnored || (WITH.paused && agent._paused)) return 0;
  const sticky = agent._choices.indexOf((WITH.qa ? recallPublic() : recall())[agent._code] as string);
  if (sticky >= 0) return sticky;
  const salt = (WITH.salt && agent._salt) || agent._code;
  if (WITH.coverage && !isCovered(visitorId(), salt, agent._coverage ?? 1)) return -1;
  return assign(visitorId(), salt, agent._limits);
};
