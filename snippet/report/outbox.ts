import type { Batch } from "../../src/core/events.ts";
import { now } from "../now.ts";
import { toJson } from "../to-json.ts";
import {
  clearStorage,
  type EditStorage,
  type Entry,
  editLocalStorage,
  ifDatabaseExists,
  type loadDatabase,
  MAX_ENTRIES,
} from "./outbox-storage.ts";

// A `keepalive` request outlives its page, but all of a page's share 64 KiB, and a larger one fails at once.
// https://fetch.spec.whatwg.org/#http-network-or-cache-fetch
const MAX_KEEPALIVE_LENGTH = 60_000;
const BATCH_SIZE = 50;
const BATCH_DELAY_MS = 100;
const FIRST_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 300_000;

/** Delivers each event at least once, from this page or a later one. It takes and stores nothing until it is opened. */
export const createOutbox = (loadDatabaseFile: typeof loadDatabase) => {
  /** The ids that this page has taken on, so that it does not take them from storage again. */
  const claimed = new Set<string>();
  /** What the endpoint has not confirmed, stored or not: retrying never has to wait for storage. */
  const undelivered = new Set<Entry>();
  /** What goes out with the next flush. */
  let queue: Entry[] = [];
  /** Asked before all sending and storing, since another tab may have withdrawn consent. */
  let isOpen: (() => boolean) | undefined;
  let retryTimer = 0;
  let backoffMs = 0;
  let isDatabaseRequested: boolean;
  let editDatabase: EditStorage | undefined;

  /** Takes on what other pages of the site have stored. Storage then holds all that is still undelivered. */
  const merge = (stored: Entry[]) => {
    stored.forEach(add);
    return [...undelivered];
  };

  const syncStorage = () => {
    if (!isOpen?.()) return;
    editLocalStorage(merge);
    editDatabase?.(merge);
  };

  const useDatabase = () => {
    if (isDatabaseRequested) return;
    isDatabaseRequested = true;
    loadDatabaseFile((edit) => {
      editDatabase = edit;
      syncStorage();
    });
  };

  const send = async (entries: Entry[]) => {
    const batch = { ...entries[0]?.from, sent: now(), events: [] } as Batch;
    for (const { event } of entries) {
      const list = "left" in event ? "leftOut" : "events";
      batch[list] = [...(batch[list] ?? []), event];
    }
    const body = toJson(batch);
    try {
      const { status } = await fetch(SETTINGS.endpoint, {
        method: "POST",
        body,
        keepalive: body.length < MAX_KEEPALIVE_LENGTH,
      });
      // Any other refusal is final: the same batch would only be refused again.
      if (status !== 429 && status < 500) {
        backoffMs = 0;
        for (const entry of entries) undelivered.delete(entry);
        return syncStorage();
      }
    } catch {}
    if (retryTimer) return;
    syncStorage();
    backoffMs = Math.min(backoffMs * 2 || FIRST_BACKOFF_MS, MAX_BACKOFF_MS);
    // The jitter keeps every visitor from coming back at once after an outage.
    retryTimer = setTimeout(retry, backoffMs * (1 + Math.random() / 2));
    useDatabase();
  };

  /** A batch names its sender once, so it ends where the visitor or their traits change. */
  const flush = () => {
    while (isOpen?.() && queue[0]) {
      const sender = toJson(queue[0].from);
      const end = queue.findIndex((entry, index) => index >= BATCH_SIZE || toJson(entry.from) !== sender);
      send(queue.splice(0, end < 0 ? BATCH_SIZE : end));
    }
  };

  /** The page may never run again, so the next one must find all that is undelivered without its help. */
  const handOver = () => {
    flush();
    if (undelivered.size) editLocalStorage(merge);
  };

  const add = (entry: Entry) => {
    if (!isOpen || claimed.has(entry.event.id)) return;
    claimed.add(entry.event.id);
    if (undelivered.size < MAX_ENTRIES) undelivered.add(entry);
    const isFlushScheduled = queue.push(entry) > 1;
    if (isFlushScheduled) return;
    // A browser may freeze or discard a hidden page, whose timers then never run.
    // https://developer.chrome.com/docs/web-platform/page-lifecycle-api
    if (document.hidden) queueMicrotask(handOver);
    else setTimeout(flush, BATCH_DELAY_MS);
  };

  /** Tries again what failed before, here or on any other page of the site. */
  const retry = () => {
    retryTimer = 0;
    queue = [...undelivered];
    flush();
    syncStorage();
  };

  return {
    _add: add,
    _retry: retry,
    ...(WITH.travel ? { _undelivered: undelivered, _isFailing: () => backoffMs > 0 } : {}),
    _handOver: handOver,
    /** A visitor on their first page has nothing in the database. */
    _open: (isReturning: boolean, isAllowed: () => boolean) => {
      isOpen = isAllowed;
      retry();
      if (isReturning) ifDatabaseExists(useDatabase);
    },
    /** Drops all that is undelivered, stored or not. */
    _close: () => {
      isOpen = undefined;
      queue = [];
      undelivered.clear();
      clearStorage();
    },
  };
};
