import { aggregates } from "./aggregates.ts";
import { amend } from "./amend.ts";
import type { Database } from "./database.ts";
import { heldBatches } from "./held.ts";
import { records } from "./records.ts";
import { recount } from "./recount.ts";
import type { Store } from "./store.ts";
import { visitorRows } from "./visitors.ts";

/** The store on a migrated database of either kind. */
export const sqlStore = (database: Database): Store => ({
  ...visitorRows(database),
  ...aggregates(database),
  ...records(database),
  ...heldBatches(database),
  amend: (events) => amend(database, events),
  recount: (goals) => recount(database, goals),
});
