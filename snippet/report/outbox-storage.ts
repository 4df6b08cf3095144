import { createStore, type UseStore, update } from "idb-keyval";
import type { Batch, StampedEvent } from "../../src/core/events.ts";
import { attempt, listen } from "../attempt.ts";
import { readStored, writeStored } from "../visitor/storage.ts";

// Undelivered events are kept in two places, as neither is enough. IndexedDB keeps tabs from overwriting
// each other, but it can hang, and drops the writes of a page that is leaving. localStorage writes at once.

/** Stored as it is, under a key that names the format's version. */
export interface Entry {
  from: Pick<Batch, "v" | "vid" | "traits" | "qa">;
  event: StampedEvent;
}

export type Edit = (stored: Entry[]) => Entry[];

const NAME = "waxwing";
const KEY = "waxwing_outbox_1";
const MAX_AGE_MS = 7 * 86_400_000;
export const MAX_ENTRIES = 500;

/** When full, the oldest stay: goals count for nothing without the selection before them. */
const usable = (stored: unknown) =>
  ([stored].flat() as Entry[])
    .filter((entry) => entry?.from && entry.event?.ts > Date.now() - MAX_AGE_MS)
    .slice(0, MAX_ENTRIES);

/** Lends idb-keyval one transaction, in such a way that a page in the back/forward cache holds nothing. */
const borrowStore: UseStore = (mode, use) =>
  createStore(NAME, NAME)(mode, (store) => {
    // The connection closes once the transaction ends. Left open, it would hold up deleting the database.
    store.transaction.db.close();
    // WebKit caches a page with its transaction unfinished, and every other page then waits for the lock.
    listen("pagehide", () => store.transaction.abort());
    return use(store);
  });

export const editDatabase = async (edit: Edit) => {
  try {
    await update(KEY, (stored) => usable(edit(usable(stored))), borrowStore);
  } catch {}
};

export const editLocalStorage = (edit: Edit) => {
  const entries = usable(edit(usable(readStored(KEY))));
  writeStored(KEY, entries[0] && entries);
};

export const clearStorage = () => {
  writeStored(KEY);
  attempt(() => indexedDB.deleteDatabase(NAME));
};
