import type { Batch, StampedEvent } from "../../src/core/events.ts";
import { type EditDatabase, OUTBOX_DATABASE, OUTBOX_FILE, OUTBOX_KEY } from "../../src/core/outbox.ts";
import { attempt } from "../attempt.ts";
import { now } from "../now.ts";
import { load } from "../page/load.ts";
import { readStored, writeStored } from "../visitor/storage.ts";

// Undelivered events are kept in two places, as neither is enough. localStorage writes at once, even as the
// page leaves, but it may be full, and tabs can overwrite each other: it has no lock.
// https://html.spec.whatwg.org/multipage/webstorage.html
// IndexedDB can hang, and drops the writes of a page that is leaving. Its code is a lazy file, loaded only
// after a delivery has failed.

/** Stored as it is, under a key that names the format's version. */
export interface Entry {
  from: Pick<Batch, "v" | "vid" | "traits" | "qa" | "visit">;
  event: StampedEvent;
}

/** Replaces the stored entries with what `edit` makes of them. */
export type EditStorage = (edit: (stored: Entry[]) => Entry[]) => void;

const MAX_AGE_MS = 7 * 86_400_000;
export const MAX_ENTRIES = 500;

/** Drops what is damaged or too old. When full, the oldest stay: goals count for nothing without the selection before them. */
const usable = (stored: unknown) =>
  ([stored].flat() as Entry[])
    .filter((entry) => entry?.from && entry.event?.ts > now() - MAX_AGE_MS)
    .slice(0, MAX_ENTRIES);

export const editLocalStorage: EditStorage = (edit) => {
  const entries = usable(edit(usable(readStored(OUTBOX_KEY))));
  writeStored(OUTBOX_KEY, entries[0] && entries);
};

/** Calls back once the lazy file has loaded or failed, which may be never. */
export const loadDatabase = (onReady: (editDatabase: EditStorage) => void) =>
  attempt(() =>
    load(OUTBOX_FILE, (file?: HTMLScriptElement & { waxwing?: EditDatabase }) =>
      onReady((edit) => file?.waxwing?.((stored) => usable(edit(usable(stored))))),
    ),
  );

/** Asks without opening the database, which would create it. */
export const ifDatabaseExists = async (onExists: () => void) => {
  try {
    for (const { name } of await indexedDB.databases()) if (name === OUTBOX_DATABASE) onExists();
  } catch {}
};

export const clearStorage = () => {
  writeStored(OUTBOX_KEY);
  attempt(() => indexedDB.deleteDatabase(OUTBOX_DATABASE));
};
