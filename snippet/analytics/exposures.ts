import { attempt } from "../attempt.ts";
import { forced } from "../qa/preview.ts";
import { onRefresh, pageView } from "../refresh.ts";
import { subscribe } from "../report/selections.ts";
import { retryUntil } from "../retry-until.ts";
import { isAllowed, objectsToSharing } from "../visitor/tracking.ts";

/** Tells a tool that the visitor sees this choice of this agent. */
export type Send = (agent: string, choice: string) => void;

type Exposure = [agent: string, choice: string, pageView: number];

/**
 * Gives one tool each exposure once per page view. `connect` returns nothing until the tool, or the stub that
 * queues for it, is there. It is asked anew each time, because a library replaces its stub.
 */
export const forwardExposures = (connect: () => Send | false | undefined) => {
  /** By "agent choice": the last page view in which it was taken in. */
  const taken = new Map<string, number>();
  let waiting: Exposure[] = [];

  /** Returns whether the tool is there. */
  const deliver = () => {
    const send = connect();
    if (send && isAllowed() && !objectsToSharing())
      for (const [agent, choice] of waiting.splice(0)) attempt(() => send(agent, choice));
    return send;
  };

  subscribe(({ agent, choice }) => {
    const key = `${agent} ${choice}`;
    if (taken.get(key) === pageView || (WITH.qa && forced.has(agent))) return;
    taken.set(key, pageView);
    waiting.push([agent, choice, pageView]);
    deliver();
  });

  // A change of consent causes a refresh. A withdrawal drops the past; what is still on show counts after a new yes.
  onRefresh(() => {
    if (!isAllowed()) waiting = waiting.filter(([, , view]) => view === pageView);
    if (waiting.length) deliver();
  });

  retryUntil(deliver);
};
