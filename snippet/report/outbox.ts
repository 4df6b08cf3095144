import { createStore, type UseStore, update } from "idb-keyval";
import type { Batch, Observation, StampedEvent } from "../../src/core/events.ts";
import { attempt, listen } from "../attempt.ts";
import { testOptions } from "../qa/preview.ts";
import { traits } from "../visitor/context.ts";
import { randomId, visitorId } from "../visitor/memory.ts";
import { readStored, writeStored } from "../visitor/storage.ts";

/** Stored as it is, under a key that names the format's version. */
interface Entry {
  from: Pick<Batch, "v" | "vid" | "traits" | "qa">;
  event: StampedEvent;
}

const NAME = "waxwing";
const KEY = "waxwing_outbox_1";
const MOST_ENTRIES = 500;
const MOST_AGE_MS = 7 * 86_400_000;
/** Requests that outlive their page share a 64 KB quota. */
const BATCH_SIZE = 50;
const BATCH_DELAY_MS = 100;
/** Most events are delivered sooner than this, and so never cost the page a database. */
const SAVE_AFTER_MS = 500;
const LONGEST_BACKOFF_MS = 300_000;

let store: UseStore | undefined;
let queue: Entry[] = [];
/** The ids that this page has queued or sent, so that it does not take them from storage again. */
const claimed = new Set<string>();
/** Entries that neither IndexedDB nor the endpoint has confirmed. */
const unsaved = new Set<Entry>();
let isUsed: boolean;
let retryTimer = 0;
let backoffMs = 0;

/** When full, the oldest stay: goals count for nothing without the selection before them. */
const usable = (stored: unknown) =>
  ([stored].flat() as Entry[])
    .filter((entry) => entry?.from && entry.event?.ts > Date.now() - MOST_AGE_MS)
    .slice(0, MOST_ENTRIES);

/** One transaction per edit keeps tabs from overwriting each other. Resolves to whether it worked. */
const edit = async (change: (entries: Entry[]) => Entry[]) => {
  isUsed = true;
  try {
    if (store) await update(KEY, (stored) => usable(change(usable(stored))), store);
    return true;
  } catch {}
};

const without = (stored: Entry[], entries: Entry[]) =>
  stored.filter(({ event }) => !entries.some((entry) => entry.event.id === event.id));

const save = async () => {
  const entries = [...unsaved];
  if (entries[0] && (await edit((stored) => [...without(stored, entries), ...entries]))) {
    for (const entry of entries) unsaved.delete(entry);
  }
};

const send = async (entries: Entry[]) => {
  const events = entries.map((entry) => entry.event);
  const body = JSON.stringify({ ...entries[0]?.from, sent: Date.now(), events });
  try {
    const { status } = await fetch(SETTINGS.endpoint, {
      method: "POST",
      body,
      keepalive: body.length < 60_000,
    });
    if (status !== 429 && status < 500) {
      backoffMs = 0;
      for (const entry of entries) unsaved.delete(entry);
      return isUsed && edit((stored) => without(stored, entries));
    }
  } catch {}
  for (const { id } of events) claimed.delete(id);
  save();
  if (retryTimer) return;
  // The jitter keeps every visitor from coming back at once after an outage.
  backoffMs = Math.min(backoffMs * 2 || 1000, LONGEST_BACKOFF_MS);
  retryTimer = setTimeout(resume, backoffMs * (1 + Math.random() / 2));
};

const flush = () => {
  if (document.hidden) save();
  else if (queue[0]) setTimeout(save, SAVE_AFTER_MS);
  while (queue[0]) {
    const sender = JSON.stringify(queue[0].from);
    const others = queue.findIndex(
      (entry, index) => index >= BATCH_SIZE || JSON.stringify(entry.from) !== sender,
    );
    send(queue.splice(0, others < 0 ? BATCH_SIZE : others));
  }
};

const claim = (entry: Entry) => {
  if (!store || claimed.has(entry.event.id)) return;
  claimed.add(entry.event.id);
  // A hidden page may never run another timer.
  if (document.hidden) queueMicrotask(flush);
  if (queue.push(entry) === 1) setTimeout(flush, BATCH_DELAY_MS);
};

/** Takes up what failed before, here or on any other page of the site. */
const resume = () => {
  retryTimer = 0;
  unsaved.forEach(claim);
  edit((stored) => {
    stored.forEach(claim);
    return stored;
  });
};

const add = (entry: Entry) => {
  claim(entry);
  if (unsaved.size < MOST_ENTRIES) unsaved.add(entry);
};

export const enqueue = (observation: Observation, sender?: Partial<Entry["from"]>) =>
  !(WITH.qa && testOptions()) &&
  add({
    from: {
      v: 1,
      vid: visitorId(),
      ...(WITH.qa ? { qa: true } : {}),
      ...(WITH.traits ? traits.size && { traits: [...traits] } : {}),
      ...(WITH.targeting ? sender : {}),
    },
    event: { id: randomId(), ts: Date.now(), ...observation },
  });

/** A visitor on their first page has nothing stored. */
export const openOutbox = (isReturning: boolean) => {
  store = createStore(NAME, NAME);
  if (isReturning) resume();
  const stashed = usable(readStored(KEY));
  if (stashed[0]) writeStored(KEY);
  stashed.forEach(add);
};

export const flushWhenLeaving = () => {
  listen("visibilitychange", flush);
  listen("online", resume);
  listen("pagehide", () => {
    flush();
    // IndexedDB drops writes that are pending at unload, as after a redirect. localStorage does not.
    if (unsaved.size) writeStored(KEY, usable([...usable(readStored(KEY)), ...unsaved]));
  });
};

export const clearOutbox = () => {
  queue = [];
  unsaved.clear();
  writeStored(KEY);
  // Deletion waits for every open connection, other tabs' too, so the entries go first.
  if (isUsed) edit(() => []);
  attempt(() => isUsed && store?.("readonly", ({ transaction }) => transaction.db.close()).catch(() => {}));
  attempt(() => indexedDB.deleteDatabase(NAME));
  store = undefined;
};
