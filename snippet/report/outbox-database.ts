import { createStore, promisifyRequest, type UseStore, update } from "idb-keyval";
import { type EditDatabase, OUTBOX_DATABASE, OUTBOX_KEY } from "../../src/core/outbox.ts";
import { listen } from "../attempt.ts";

// A lazy file. Only visitors whose events could not be delivered ever load it.

/** Lends idb-keyval one transaction, in such a way that a page in the back/forward cache holds nothing. */
const borrowStore: UseStore = (mode, use) =>
  createStore(OUTBOX_DATABASE, OUTBOX_DATABASE)(mode, (store) => {
    // The connection closes once the transaction ends. Left open, it would hold up deleting the database.
    store.transaction.db.close();
    // WebKit caches a page with its transaction unfinished, and every other page then waits for the lock.
    listen("pagehide", () => store.transaction.abort());
    return use(store);
  });

const apply = async (edit: Parameters<EditDatabase>[0]) => {
  let entries: unknown[] = [];
  await update(
    OUTBOX_KEY,
    (stored) => {
      entries = edit(stored);
      return entries;
    },
    borrowStore,
  );
  // Without a database, later pages do not load this file.
  if (!entries.length) await promisifyRequest(indexedDB.deleteDatabase(OUTBOX_DATABASE));
};

export const offerDatabase = () => {
  let earlier: Promise<unknown> = Promise.resolve();
  const waxwing: EditDatabase = (edit) => {
    earlier = earlier.then(() => apply(edit)).catch(() => {});
  };
  Object.assign(document.currentScript as HTMLScriptElement, { waxwing });
};
