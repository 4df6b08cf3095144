import { type Kysely, sql } from "kysely";
import { UserError } from "../../base/user-error.ts";
import { COLUMNS, type DataTable, type Tables } from "./tables.ts";

export type Db = Kysely<Tables>;

/** The database answers, and is not one that Waxwing can use. Waiting would not help. */
export class Unsuitable extends UserError {}

export type Transact = <Result>(work: (db: Db) => Promise<Result>) => Promise<Result>;

/** All that differs between SQLite and PostgreSQL. */
export interface Database {
  db: Db;
  /** For messages: it holds no password. */
  name: string;
  /** How many commits to have under way: while the database works on one, we prepare the next. */
  writers: number;
  /** Makes the first contact. It can be called again after a failure. */
  open(): Promise<void>;
  /** Fills in the words of the migrations that depend on the database. */
  ddl(statement: string): string;
  tableNames(db: Db): Promise<string[]>;
  /** Resolves once the work is durable. */
  transact: Transact;
  /** Reads one state of the database, while others write. */
  snapshot: Transact;
  /** Until the transaction ends, these keep out others that lock the same name, or any of the same visitors. */
  lock(db: Db, name: string): Promise<void>;
  lockVisitors(db: Db, vids: string[]): Promise<void>;
  lockAllVisitors(db: Db): Promise<void>;
  /** Inserts any number of rows. `ending` is SQL, such as a conflict clause. */
  insert<Table extends DataTable>(
    db: Db,
    table: Table,
    rows: Tables[Table][],
    ending?: string,
  ): Promise<void>;
  /** The rows of these visitors. Call it in a transaction. */
  rowsOf<Table extends "events" | "exclusions">(
    db: Db,
    table: Table,
    vids: string[],
  ): Promise<Tables[Table][]>;
  /** Why a new database of this kind could not hold visitors' text, if it could not. */
  findEncodingFault?(db: Db): Promise<string | undefined>;
  /** Puts the database's files back if they have been deleted. Every transaction does this too. */
  secure?(): Promise<void>;
  /** Makes the database one file that needs no log, unless another process is using it. */
  seal?(): Promise<void>;
  /** Removes what deleted rows left in the files, where that needs asking. */
  scrub?(): Promise<void>;
}

export const columnsOf = (table: DataTable): string[] => [...COLUMNS[table].key, ...COLUMNS[table].others];

export const quoted = (columns: readonly string[]) => columns.map((column) => `"${column}"`).join(", ");

/** An ending for `insert` that adds a row's numbers to those of the row with its key. */
export function adding(
  table: "daily" | "segments" | "late" | "hours" | "errors" | "staged" | "usage",
): string {
  const { key, others: sums } = COLUMNS[table];
  const updates = sums.map((sum) => `"${sum}" = ${table}."${sum}" + excluded."${sum}"`);
  return `on conflict (${quoted(key)}) do update set ${updates.join(", ")}`;
}

const PAGE_ROWS = 2000;

/** Reads a table in the order of its key, a page at a time. */
export async function* pagesOf<Table extends DataTable>(db: Db, table: Table, where = sql`true`) {
  const key: readonly string[] = COLUMNS[table].key;
  const order = sql.raw(quoted(key));
  let after = sql`true`;
  for (;;) {
    const { rows } = await sql<Tables[Table]>`select * from ${sql.table(table)}
      where ${where} and ${after} order by ${order} limit ${sql.lit(PAGE_ROWS)}`.execute(db);
    const last = rows.at(-1);
    if (last) yield rows;
    if (!last || rows.length < PAGE_ROWS) return;
    after = sql`(${order}) > (${sql.join(key.map((column) => Reflect.get(last, column)))})`;
    // SQLite answers at once, so without this no request would be served until the last page.
    await new Promise(setImmediate);
  }
}
