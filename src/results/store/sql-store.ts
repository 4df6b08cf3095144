import { aggregates } from "./aggregates.ts";
import { amend } from "./amend.ts";
import type { Database } from "./database.ts";
import { exclusionRows } from "./exclusions.ts";
import { heldBatches } from "./held.ts";
import { records } from "./records.ts";
import { recount } from "./recount.ts";
import { replaceDays } from "./replace-days.ts";
import type { Store } from "./store.ts";
import { visitorRows } from "./visitors.ts";

/** The store on a migrated database of either kind. */
export const sqlStore = (database: Database): Store => ({
  ...visitorRows(database),
  ...aggregates(database),
  ...records(database),
  ...exclusionRows(database),
  ...heldBatches(database),
  amend: (events) => amend(database, events),
  recount: (rules, onlyVisitor) => recount(database, rules, onlyVisitor),
  replaceDays: (dataset, rows) => replaceDays(database, dataset, rows),
});
