/** Names that the script shares with its lazy file for IndexedDB. Cached scripts use them, so they never change. */
export const OUTBOX_FILE = "waxwing-outbox.js";
export const OUTBOX_DATABASE = "waxwing";
export const OUTBOX_KEY = "waxwing_outbox_1";

/** What that file hands to the element that loaded it. `edit` may get anything: storage can be damaged. */
export type EditDatabase = (edit: (stored: unknown) => unknown[]) => void;
