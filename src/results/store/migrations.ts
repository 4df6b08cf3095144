import { sql } from "kysely";
import { UserError } from "../../base/user-error.ts";
import type { Database, Db } from "./database.ts";

/**
 * Version n is made by the nth entry. Released entries never change: add a new one.
 * `KEY` is text that sorts by bytes, and `CLUSTERED` stores rows in the order of their key.
 */
const MIGRATIONS: string[][] = [
  [
    `create table events (
       vid KEY, dataset KEY, id KEY, ts bigint not null, detail text not null,
       primary key (vid, dataset, id)) CLUSTERED`,
    `create table daily (
       dataset KEY, agent KEY, day KEY, choice KEY, policy KEY, split KEY, traits KEY, metric KEY,
       visitors bigint not null, count bigint not null, "countSquares" bigint not null,
       value double precision not null, "valueSquares" double precision not null,
       primary key (dataset, agent, day, choice, policy, split, traits, metric)) CLUSTERED`,
    `create table errors (
       dataset KEY, agent KEY, day KEY, choice KEY, message KEY, count bigint not null,
       primary key (dataset, agent, day, choice, message)) CLUSTERED`,
    `create table splits (agent KEY, since bigint not null, split text not null, primary key (agent, since))`,
    `create table fetches (
       source KEY, at bigint not null, origin text not null, ok integer not null, message text not null,
       primary key (source, at))`,
    `create table usage (day KEY, kind KEY, count bigint not null, primary key (day, kind))`,
    `create table notes (key KEY, value text not null, expires bigint not null, primary key (key))`,
  ],
  [
    `create table segments (
       dataset KEY, agent KEY, day KEY, choice KEY, policy KEY, split KEY, traits KEY,
       device KEY, source KEY, visitor KEY, metric KEY,
       visitors bigint not null, count bigint not null, "countSquares" bigint not null,
       value double precision not null, "valueSquares" double precision not null,
       primary key (dataset, agent, day, choice, policy, split, traits, device, source, visitor, metric)) CLUSTERED`,
  ],
  [
    `create table late (
       dataset KEY, agent KEY, day KEY, choice KEY, policy KEY, split KEY, traits KEY,
       device KEY, source KEY, visitor KEY, metric KEY, reached KEY, delay integer not null,
       visitors bigint not null, count bigint not null, "countSquares" bigint not null,
       value double precision not null, "valueSquares" double precision not null,
       primary key (dataset, agent, day, choice, policy, split, traits, device, source, visitor, metric, reached, delay)
     ) CLUSTERED`,
    `create table states (agent KEY, since bigint not null, state text not null, primary key (agent, since))`,
  ],
];

/** Only reads, so that a database from a newer release is left untouched. */
export async function checkVersion(database: Database, db: Db = database.db): Promise<number> {
  if (!(await database.tableNames(db)).includes("migrations")) return 0;
  const row = await db.selectFrom("migrations").select(db.fn.max("version").as("version")).executeTakeFirst();
  const version = row?.version ?? 0;
  if (version > MIGRATIONS.length) {
    throw new UserError(
      `The database has format ${version}, and this release reads up to ${MIGRATIONS.length}. Upgrade Waxwing. Nothing was changed.`,
    );
  }
  return version;
}

export async function migrate(database: Database) {
  if ((await checkVersion(database)) === MIGRATIONS.length) return;
  await database.transact(async (db) => {
    await database.lock(db, "migrations");
    // Another process may have migrated while we waited for the lock.
    const current = await checkVersion(database, db);
    await sql`create table if not exists migrations (version integer primary key)`.execute(db);
    for (const [index, statements] of MIGRATIONS.entries()) {
      if (index < current) continue;
      for (const statement of statements) await sql.raw(database.ddl(statement)).execute(db);
      await db
        .insertInto("migrations")
        .values({ version: index + 1 })
        .execute();
    }
  });
}
