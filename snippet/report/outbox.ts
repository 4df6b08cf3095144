import type { Observation } from "../../src/core/events.ts";
import { listen } from "../attempt.ts";
import { testOptions } from "../qa/preview.ts";
import { traits } from "../visitor/context.ts";
import { randomId, visitorId } from "../visitor/memory.ts";
import {
  clearStorage,
  type Edit,
  type Entry,
  editDatabase,
  editLocalStorage,
  MAX_ENTRIES,
} from "./outbox-storage.ts";

/** Requests that outlive their page share a 64 KB quota. */
const BATCH_SIZE = 50;
const BATCH_DELAY_MS = 100;
/** Most events are delivered sooner than this, and so never cost the page a database. */
const SAVE_AFTER_MS = 500;
const LONGEST_BACKOFF_MS = 300_000;

let isOpen: boolean;
let usesDatabase: boolean;
let queue: Entry[] = [];
/** The ids that this page has taken on, so that it does not take them from storage again. */
const claimed = new Set<string>();
/** What the endpoint has not confirmed, stored or not: retrying never has to wait for storage. */
const undelivered = new Set<Entry>();
let retryTimer = 0;
let backoffMs = 0;

const editStored = (edit: Edit) => {
  if (!isOpen) return;
  editLocalStorage(edit);
  if (usesDatabase) editDatabase(edit);
};

const without = (stored: Entry[], entries: Entry[]) =>
  stored.filter(({ event }) => !entries.some((entry) => entry.event.id === event.id));

const withUndelivered: Edit = (stored) => [...without(stored, [...undelivered]), ...undelivered];

const save = () => {
  if (!undelivered.size) return;
  usesDatabase = true;
  editStored(withUndelivered);
};

const send = async (entries: Entry[]) => {
  const events = entries.map((entry) => entry.event);
  const body = JSON.stringify({ ...entries[0]?.from, sent: Date.now(), events });
  try {
    // Firefox before 133 ignores `keepalive`, and cancels the request if the visitor leaves. A beacon
    // survives that but has no answer to read, so there both are sent, and the endpoint counts one.
    // https://bugzilla.mozilla.org/show_bug.cgi?id=1342484
    if (!("keepalive" in Request.prototype)) navigator.sendBeacon?.(SETTINGS.endpoint, body);
    const { status } = await fetch(SETTINGS.endpoint, {
      method: "POST",
      body,
      keepalive: body.length < 60_000,
    });
    if (status !== 429 && status < 500) {
      backoffMs = 0;
      for (const entry of entries) undelivered.delete(entry);
      return editStored((stored) => without(stored, entries));
    }
  } catch {}
  if (retryTimer) return;
  // The jitter keeps every visitor from coming back at once after an outage.
  backoffMs = Math.min(backoffMs * 2 || 1000, LONGEST_BACKOFF_MS);
  retryTimer = setTimeout(resume, backoffMs * (1 + Math.random() / 2));
};

const flush = () => {
  if (queue[0]) setTimeout(save, SAVE_AFTER_MS);
  while (queue[0]) {
    const sender = JSON.stringify(queue[0].from);
    const others = queue.findIndex(
      (entry, index) => index >= BATCH_SIZE || JSON.stringify(entry.from) !== sender,
    );
    send(queue.splice(0, others < 0 ? BATCH_SIZE : others));
  }
};

/** The page may never run again, so the next one must find all that is undelivered without its help. */
const handOver = () => {
  flush();
  if (undelivered.size) editLocalStorage(withUndelivered);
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

/** Takes up what failed before, here or on any other page of the site. It stays stored until it is delivered. */
const resume = () => {
  retryTimer = 0;
  queue = [...undelivered];
  flush();
  editStored((stored) => {
    stored.forEach(claim);
    return stored;
  });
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
    event: { id: randomId(), ts: Date.now(), ...observation },
  });

/** A visitor on their first page has nothing in the database. */
export const openOutbox = (isReturning: boolean) => {
  isOpen = true;
  usesDatabase = isReturning;
  resume();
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
