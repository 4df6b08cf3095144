import type { Batch, StampedEvent } from "../../src/core/events.ts";
import { type EditDatabase, OUTBOX_DATABASE, OUTBOX_FILE, OUTBOX_KEY } from "../../src/core/outbox.ts";
import { attempt } from "../attempt.ts";
import { now } from "../now.ts";
import { load } from "../page/load.ts";
import { readStored, writeStored } from "../visitor/storage.ts";

// Undelivered events are kept in two places, as neither is enough. localStorage writes at once, even as the
// page leaves, but it may be full, and tabs can overwrite each other. IndexedDB can hang, and drops the writes
// of a page that is leaving. Its code is a lazy file, loaded only after a delivery has failed.

/** Stored as it is, under a key that names the format's version. */
export interface Entry {
  from: Pick<Batch, "v" | "vid" | "traits" | "qa">;
  event: StampedEvent;
}

type Edit = (stored: Entry[]) => Entry[];

const MAX_AGE_MS = 7 * 86_400_000;
export const MAX_ENTRIES = 500;

/** When full, the oldest stay: goals count for nothing without the selection before them. */
const usable = (stored: unknown) =>
  ([stored].flat() as Entry[])
    .filter((entry) => entry?.from && entry.event?.ts > now() - MAX_AGE_MS)
    .slice(0, MAX_ENTRIES);

/** Missing until the lazy file has loaded, which it may never do. */
export let editInDatabase: ((edit: Edit) => void) | undefined;

let isRequested: boolean;

export const loadDatabase = (onReady: () => void) => {
  if (isRequested) return;
  isRequested = true;
  attempt(() =>
    load(OUTBOX_FILE, (file?: HTMLScriptElement & { waxwing?: EditDatabase }) => {
      editInDatabase = (edit) => file?.waxwing?.((stored) => usable(edit(usable(stored))));
      onReady();
    }),
  );
};

export const loadDatabaseIfUsed = async (onReady: () => void) => {
  try {
    for (const { name } of await indexedDB.databases()) if (name === OUTBOX_DATABASE) loadDatabase(onReady);
  } catch {}
};

export const editLocalStorage = (edit: Edit) => {
  const entries = usable(edit(usable(readStored(OUTBOX_KEY))));
  writeStored(OUTBOX_KEY, entries[0] && entries);
};

export const clearStorage = () => {
  writeStored(OUTBOX_KEY);
  attempt(() => indexedDB.deleteDatabase(OUTBOX_DATABASE));
};
