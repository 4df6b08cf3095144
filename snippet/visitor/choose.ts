import { assign, isCovered } from "../../src/core/assign.ts";
import { decide } from "../../src/core/runtime/decide.ts";
import { settledChoice } from "../qa/choose.ts";
import type { Agent } from "../types.ts";
import { recall, recallPublic, visitorId } from "./memory.ts";
import { ignoredAs } from "./tracking.ts";
import { visitFor } from "./visit.ts";

/** The index of the visitor's choice, or -1 outside the agent's coverage. Stores and sends nothing. */
export const choose = (agent: Agent): number => {
  const settled = WITH.qa ? settledChoice(agent) : undefined;
  if (settled !== undefined) return settled;
  if (ignoredAs || (WITH.paused && agent._paused)) return 0;
  const earlier = (WITH.qa ? recallPublic() : recall())[agent._code];
  if (WITH.targeting) {
    // The visitor conditions are the last gate, so they are not asked yet.
    const [index, policy] = decide(agent, visitFor(agent._code), earlier, true);
    return policy === "x" ? -1 : index;
  }
  // What `decide` comes to for an agent without targeting, in fewer bytes. choose.test.ts holds the two together.
  const sticky = agent._choices.indexOf(earlier as string);
  if (sticky >= 0) return sticky;
  const salt = (WITH.salt && agent._salt) || agent._code;
  if (WITH.coverage && !isCovered(visitorId(), salt, agent._coverage ?? 1)) return -1;
  return assign(visitorId(), salt, agent._limits);
};
