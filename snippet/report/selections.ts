import type { Visit } from "../../src/core/conditions/visit.ts";
import { decide } from "../../src/core/runtime/decide.ts";
import { attempt } from "../attempt.ts";
import { isForced } from "../qa/choose.ts";
import { trace } from "../qa/trace.ts";
import { pageView } from "../refresh.ts";
import { pushToDataLayer } from "../triggers/data-layer.ts";
import type { Agent, Run } from "../types.ts";
import { shown } from "../visitor/context.ts";
import { recall, remember } from "../visitor/memory.ts";
import { objectsToSharing, track } from "../visitor/tracking.ts";
import { visitFor } from "../visitor/visit.ts";
import { enqueue } from "./enqueue.ts";

export interface Announcement {
  agent: string;
  choice: string;
  /** `r` the first time, `s` (sticky) after that. */
  policy: string;
}

type Subscriber = (selection: Announcement) => void;

const announced = /* @__PURE__ */ new Map<string, Announcement>();
const subscribers: Subscriber[] = [];
/** By agent, for the destination of a redirect to announce. */
export const policies = /* @__PURE__ */ new Map<string, string>();

/** Analytics tools often load after us, so a subscriber also hears what it missed. */
export const subscribe = (subscriber: Subscriber) => {
  subscribers.push(subscriber);
  for (const selection of announced.values()) attempt(() => subscriber(selection));
};

export const announce = (selection: Announcement) => {
  announced.set(selection.agent, selection);
  for (const subscriber of subscribers) attempt(() => subscriber(selection));
  if (WITH.dataLayer && !objectsToSharing())
    pushToDataLayer({ event: "waxwing_selection", waxwing: selection });
};

/** How a visitor without an earlier choice came by this one: `f` fixed, `a` adaptive or `r` random. */
const policyOf = (agent: Agent, visit?: Visit) => {
  if (WITH.qa && isForced(agent)) return "f";
  if (!(WITH.targeting && visit)) return "r";
  const [, policy] = decide(agent, visit, undefined, true);
  // The visitor was drawn before their inputs changed, or the QA build repeats the public script's draw.
  return policy === "x" ? "r" : policy;
};

/**
 * The endpoint hears of a selection once per visitor; analytics tools once per page view. `drawnBy` is the policy
 * of a selection that the page before made, and left for this one to announce.
 */
export const reportSelection = (agent: Agent, choice: string, drawnBy?: string) => {
  const code = agent._code;
  const visit = WITH.targeting ? visitFor(code) : undefined;
  const policy = recall()[code] === choice ? "s" : policyOf(agent, visit);
  // A redirect marks its agent as announced, and leaves that to the page where the visitor ends up.
  if (WITH.redirect && (drawnBy || agent._announced === pageView)) policies.set(code, drawnBy || policy);
  if (policy !== "s") {
    remember(code, choice);
    enqueue({ a: code, c: choice, p: policy, w: agent._limits }, visit && { traits: visit.traits });
  }
  // A preview must not show up in the site's analytics as a real selection.
  if (agent._announced === pageView || (WITH.qa && isForced(agent))) return;
  agent._announced = pageView;
  announce({ agent: code, choice, policy: (WITH.redirect && drawnBy) || policy });
};

/** Reports that the visitor has been shown a choice, as soon as that is allowed. */
export const recordSelection = (
  { _agent: agent, _choice: index }: Pick<Run, "_agent" | "_choice">,
  drawnBy?: string,
) => {
  const choice = agent._choices[index] as string;
  if (WITH.qa) trace({ type: "selection", agent: agent._code, choice });
  if (WITH.paused && agent._paused) return;
  if (WITH.selected) shown.set(agent._code, choice);
  track(() => reportSelection(agent, choice, drawnBy), agent._code);
};
