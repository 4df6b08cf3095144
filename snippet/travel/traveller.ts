import type { Seen } from "../../src/core/conditions/visit.ts";
import { now } from "../now.ts";
import type { Entry } from "../report/outbox-storage.ts";
import { toBring, visitorId } from "../visitor/memory.ts";
import { VISIT, visit } from "../visitor/this-visit.ts";

/** What one page hands to the next, which may share no storage with it. The last four are for redirects. */
export interface Traveller {
  id: string;
  at: number;
  seen?: Seen;
  /** Choices by agent, for the destination to announce, and to count if it is the one that gets consent. */
  shown?: Record<string, string>;
  /** Selections that the endpoint has not confirmed. The page that made them may never be opened again. */
  entries?: Entry[];
  traits?: string[];
  referrer?: string;
}

export const pack = (): Traveller => ({
  id: visitorId(),
  at: now(),
  seen: { ...toBring(), [VISIT]: visit as never },
});

/** When the visitor set out for this page. A slow server must not make them late. */
export const navigationStart = () => now() - performance.now();

const MAX_AGE_MS = 30_000;

export const isFresh = (at: number) => Math.abs(navigationStart() - at) < MAX_AGE_MS;
