import { outbox } from "../report/enqueue.ts";
import { recordSelection } from "../report/selections.ts";
import type { Agent } from "../types.ts";
import { addTraits } from "../visitor/context.ts";
import { adopt } from "../visitor/memory.ts";
import { hasSelection } from "../visitor/state.ts";
import { track } from "../visitor/tracking.ts";
import { takeFromAddress } from "./address.ts";
import { reachedBefore } from "./page-goals.ts";
import { pickUpTrail } from "./trail.ts";
import { isFresh, navigationStart, type Traveller } from "./traveller.ts";

/** Later than this, the visitor has come by way of a page without the script, which is then the true referrer. */
const DIRECT_MS = 1000;

/** The choices of the redirects that led here. If this page redirects too, they go on with the visitor. */
export const redirected = /* @__PURE__ */ new Map<string, string>();

/** Continues as the visitor that a link or a redirect has brought, if there is one. */
export const arrive = () => {
  const noted = WITH.redirect ? pickUpTrail() : undefined;
  const traveller = ((WITH.links || WITH.redirectToOrigin) && takeFromAddress()) || noted;
  if (!traveller || !isFresh(traveller.at)) return;
  const { id, seen = {}, entries = [], shown, goals = [], referrer, traits = [] } = traveller;
  if (!adopt(id, seen, hasSelection({ ...seen, ...shown }))) return;
  track(() => entries.forEach(outbox._add));
  if (!WITH.redirect) return;
  for (const goal of goals) reachedBefore.add(goal);
  if (WITH.traits) addTraits(traits);
  // Conditions and the site's analytics must see where the visitor came from, as they do in the control.
  if (referrer != null && navigationStart() - traveller.at < DIRECT_MS)
    Object.defineProperty(document, "referrer", { configurable: true, value: referrer });
  return traveller;
};

/** Does for a redirect what the control does on the tested page, which the visitor has left too soon for it. */
export const resumeSelections = ({ shown = {}, policies = {} }: Traveller, agents: Agent[]) => {
  for (const agent of agents) {
    const choice = agent._choices.indexOf(shown[agent._code] as string);
    if (choice < 0) continue;
    redirected.set(agent._code, shown[agent._code] as string);
    recordSelection({ _agent: agent, _choice: choice }, policies[agent._code]);
  }
};
