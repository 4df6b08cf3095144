import type { Seen } from "../../src/core/conditions/visit.ts";
import { now } from "../now.ts";
import { outbox } from "../report/enqueue.ts";
import type { Entry } from "../report/outbox-storage.ts";
import { toBring, visitorId } from "../visitor/memory.ts";
import { VISIT, visit } from "../visitor/this-visit.ts";

/** What one page hands to the next, which may share no storage with it. The last five are for redirects. */
export interface Traveller {
  id: string;
  at: number;
  seen?: Seen;
  /** Events that the endpoint has not confirmed. The origin that has stored them may never be opened again. */
  entries?: Entry[];
  /** Choices by agent, for the destination to announce, and to count if it is the one that gets consent. */
  shown?: Record<string, string>;
  policies?: Record<string, string>;
  goals?: string[];
  traits?: string[];
  referrer?: string;
}

/** An address has little room. It takes the oldest, as selections come before their goals. */
const MAX_ENTRIES = 4;

export const pack = (): Traveller => ({
  id: visitorId(),
  at: now(),
  seen: { ...toBring(), [VISIT]: visit as never },
  entries: [...(outbox._undelivered as Set<Entry>)].slice(0, MAX_ENTRIES),
});

/** When the visitor set out for this page. A slow server must not make them late. */
export const navigationStart = () => now() - performance.now();

const MAX_AGE_MS = 30_000;

export const isFresh = (at: number) => Math.abs(navigationStart() - at) < MAX_AGE_MS;
