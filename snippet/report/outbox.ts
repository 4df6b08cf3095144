import type { Observation } from "../../src/core/events.ts";
import { listen } from "../attempt.ts";
import { now } from "../now.ts";
import { testOptions } from "../qa/preview.ts";
import { toJson } from "../to-json.ts";
import { traits } from "../visitor/context.ts";
import { randomId, visitorId } from "../visitor/memory.ts";
import {
  clearStorage,
  type Entry,
  editInDatabase,
  editLocalStorage,
  loadDatabase,
  loadDatabaseIfUsed,
  MAX_ENTRIES,
} from "./outbox-storage.ts";

/** Requests that outlive their page share a 64 KB quota. */
const BATCH_SIZE = 50;
const BATCH_DELAY_MS = 100;
const MAX_BACKOFF_MS = 300_000;

let isOpen: boolean;
let queue: Entry[] = [];
/** The ids that this page has taken on, so that it does not take them from storage again. */
const claimed = new Set<string>();
/** What the endpoint has not confirmed, stored or not: retrying never has to wait for storage. */
const undelivered = new Set<Entry>();
let retryTimer = 0;
let backoffMs = 0;

/** Takes on what other pages of the site have stored. Storage then holds all that is still undelivered. */
const merge = (stored: Entry[]) => {
  stored.forEach(claim);
  return [...undelivered];
};

const synchronise = () => {
  if (!isOpen) return;
  editLocalStorage(merge);
  editInDatabase?.(merge);
};

const send = async (entries: Entry[]) => {
  const events = entries.map((entry) => entry.event);
  const body = toJson({ ...entries[0]?.from, sent: now(), events });
  try {
    const { status } = await fetch(SETTINGS.endpoint, {
      method: "POST",
      body,
      keepalive: body.length < 60_000,
    });
    if (status !== 429 && status < 500) {
      backoffMs = 0;
      for (const entry of entries) undelivered.delete(entry);
      return synchronise();
    }
  } catch {}
  if (retryTimer) return;
  synchronise();
  // The jitter keeps every visitor from coming back at once after an outage.
  backoffMs = Math.min(backoffMs * 2 || 1000, MAX_BACKOFF_MS);
  retryTimer = setTimeout(resume, backoffMs * (1 + Math.random() / 2));
  loadDatabase(synchronise);
};

const flush = () => {
  while (queue[0]) {
    const sender = toJson(queue[0].from);
    const others = queue.findIndex((entry, index) => index >= BATCH_SIZE || toJson(entry.from) !== sender);
    send(queue.splice(0, others < 0 ? BATCH_SIZE : others));
  }
};

/** The page may never run again, so the next one must find all that is undelivered without its help. */
const handOver = () => {
  flush();
  if (undelivered.size) editLocalStorage(merge);
};

const claim = (entry: Entry) => {
  if (!isOpen || claimed.has(entry.event.id)) return;
  claimed.add(entry.event.id);
  if (undelivered.size < MAX_ENTRIES) undelivered.add(entry);
  if (queue.push(entry) > 1) return;
  // A hidden page may never run another timer.
  if (document.hidden) queueMicrotask(handOver);
  else setTimeout(flush, BATCH_DELAY_MS);
};

/** Tries again what failed before, here or on any other page of the site. */
const resume = () => {
  retryTimer = 0;
  queue = [...undelivered];
  flush();
  synchronise();
};

export const enqueue = (observation: Observation, sender?: Partial<Entry["from"]>) =>
  !(WITH.qa && testOptions()) &&
  claim({
    from: {
      v: 1,
      vid: visitorId(),
      ...(WITH.qa ? { qa: true } : {}),
      ...(WITH.traits ? traits.size && { traits: [...traits] } : {}),
      ...(WITH.targeting ? sender : {}),
    },
    event: { id: randomId(), ts: now(), ...observation },
  });

/** A visitor on their first page has nothing in the database. */
export const openOutbox = (isReturning: boolean) => {
  isOpen = true;
  resume();
  if (isReturning) loadDatabaseIfUsed(synchronise);
};

export const flushWhenLeaving = () => {
  listen("visibilitychange", handOver);
  listen("pagehide", handOver);
  listen("online", resume);
};

export const clearOutbox = () => {
  isOpen = false;
  queue = [];
  undelivered.clear();
  clearStorage();
};
