import type { Observation } from "../../src/core/events.ts";
import { listen } from "../attempt.ts";
import { now } from "../now.ts";
import { testOptions } from "../qa/preview.ts";
import { traits } from "../visitor/context.ts";
import { randomId, visitorId } from "../visitor/memory.ts";
import { visit } from "../visitor/this-visit.ts";
import { createOutbox } from "./outbox.ts";
import { type Entry, loadDatabase } from "./outbox-storage.ts";

/** This page's outbox. */
export const outbox = createOutbox(loadDatabase);

/** Stamps an observation with its visitor, an id and the time, and sends it. */
export const enqueue = (observation: Observation, sender?: Partial<Entry["from"]>) => {
  // Regression tests read the QA build's trace, and must leave nothing in the counts.
  if (WITH.qa && testOptions()) return;
  outbox._add({
    from: {
      v: 1,
      vid: visitorId(),
      visit: `${visit.kind} ${visit.visitor}`,
      ...(WITH.qa ? { qa: true } : {}),
      ...(WITH.traits ? traits.size && { traits: [...traits] } : {}),
      ...(WITH.targeting ? sender : {}),
    },
    event: { id: randomId(), ts: now(), ...observation },
  });
};

/** For what must still be reported if the page is left. It may be called more than once. */
export const whenLeaving = (task: () => void) => {
  for (const type of ["visibilitychange", "pagehide"])
    listen(type, () => {
      task();
      outbox._handOver();
    });
};

/**
 * Phones often close a page without `pagehide`, so becoming hidden is the last sure chance to send.
 * https://developer.chrome.com/docs/web-platform/page-lifecycle-api
 */
export const flushWhenLeaving = () => {
  listen("visibilitychange", outbox._handOver);
  listen("pagehide", outbox._handOver);
  listen("online", outbox._retry);
};
