import { randomUUID } from "node:crypto";
import type { Seen } from "../../core/conditions/visit.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../../core/runtime/options.ts";
import { provisionalKey } from "../../core/runtime/select.ts";
import type { Session } from "../../core/runtime/types.ts";
import { PROVISIONAL, type StoredEvent } from "../../results/store/events.ts";
import type { Store } from "../../results/store/store.ts";
import type { Release } from "../live/release.ts";
import { seenIn } from "./session-history.ts";

type Observations = Parameters<Session["_commit"]>[1];

/** The selections among a session's changes that still wait to be confirmed. */
function provisionalSelections(changes: Seen) {
  const prefix = provisionalKey("");
  return Object.entries(changes)
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => {
      const [choice, policy, ...among] = String(value).split(" ");
      const narrowing = among.length ? { w: [], among } : {};
      return { a: key.slice(prefix.length), c: choice, p: policy, ...narrowing };
    });
}

/** Passes what was decided through the collector's reader, so that it is stored just as a page's events are. */
function toEvents(
  release: Release,
  vid: string,
  { qa }: ServerOptions,
  history: StoredEvent[],
  changes: Seen,
  observations: Observations,
): StoredEvent[] {
  const now = Date.now();
  // The latest selection is the sticky one, so each event must sort after those before it.
  let nextTime = history.reduce((latest, event) => Math.max(latest, event.ts + 1), now);
  const read = (observation: object, traits?: string[]) => {
    const event = { id: randomUUID(), ts: nextTime, ...observation };
    nextTime++;
    const lists = "left" in observation ? { events: [], leftOut: [event] } : { events: [event] };
    const { events, outOfRange } = release.readBatches({ v: 1, vid, qa, traits, ...lists }, now);
    return [...events, ...outOfRange];
  };

  const events: StoredEvent[] = [];
  for (const selection of provisionalSelections(changes)) {
    const policy = PROVISIONAL + selection.p;
    events.push(...read(selection).map((event) => ({ ...event, policy })));
  }
  for (const [observation, traits] of observations) events.push(...read(observation, traits));
  return events;
}

/** Runs `work` with sessions that know one visitor's stored events, and stores what those sessions commit. */
export async function withStoredSession<Result>(
  store: Store,
  release: Release,
  options: ServerOptions,
  work: (open: () => Session) => Result,
) {
  const vid = visitorIdOf(options);
  let result: Result | undefined;
  await store.withVisitor(options.qa ? "qa" : "production", vid, (stored) => {
    const history = [...stored];
    const commit = (changes: Seen, observations: Observations) => {
      history.push(...toEvents(release, vid, options, history, changes, observations));
    };
    result = work(() => remoteSession(release.runtime, vid, seenIn(history), options, commit));
    return history.slice(stored.length);
  });
  return result as Result;
}
