import { attempt } from "../attempt.ts";
import { isForced } from "../qa/choose.ts";
import { trace } from "../qa/trace.ts";
import { pageView } from "../refresh.ts";
import { dataLayer } from "../triggers/data-layer.ts";
import type { Run } from "../types.ts";
import { recall, remember } from "../visitor/memory.ts";
import { track } from "../visitor/tracking.ts";
import { enqueue } from "./outbox.ts";

export interface Announcement {
  agent: string;
  choice: string;
  /** `r` the first time, `s` (sticky) after that. */
  policy: string;
}

type Subscriber = (selection: Announcement) => void;

const announced = new Map<string, Announcement>();
const subscribers: Subscriber[] = [];

/** Analytics tools often load after us, so a subscriber also hears what it missed. */
export const subscribe = (subscriber: Subscriber) => {
  subscribers.push(subscriber);
  for (const selection of announced.values()) attempt(() => subscriber(selection));
};

/** The endpoint hears of a selection once per visitor; analytics tools once per page view. */
export const recordSelection = ({ _agent: agent, _choice: index }: Run) => {
  if (WITH.qa) trace({ type: "selection", agent: agent._code, choice: agent._choices[index] as string });
  if (WITH.paused && agent._paused) return;
  track(() => {
    const code = agent._code;
    const choice = agent._choices[index] as string;
    const policy = recall()[code] === choice ? "s" : WITH.qa && isForced(agent) ? "f" : "r";
    if (policy !== "s") {
      remember(code, choice);
      enqueue({ a: code, c: choice, p: policy });
    }
    // A preview must not show up in the site's analytics as a real selection.
    if (agent._announced === pageView || (WITH.qa && isForced(agent))) return;
    agent._announced = pageView;
    const selection = { agent: code, choice, policy };
    announced.set(code, selection);
    for (const subscriber of subscribers) attempt(() => subscriber(selection));
    if (WITH.dataLayer) dataLayer().push({ event: "waxwing_selection", waxwing: selection });
  });
};
