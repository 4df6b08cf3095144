import { sql } from "kysely";
import { type Database, type Db, Unsuitable } from "./database.ts";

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
  [
    `create table held (
       wanted KEY, id KEY, vid text not null, at bigint not null, size integer not null, batch text not null,
       primary key (wanted, id))`,
    `create table exclusions (vid KEY, id KEY, rule text not null, primary key (vid, id))`,
    `create table hours (
       dataset KEY, agent KEY, day KEY, hour bigint not null, arrived bigint not null, choice KEY, split KEY,
       visitors bigint not null,
       primary key (dataset, agent, day, hour, arrived, choice, split)) CLUSTERED`,
    `create table staged (
       dataset KEY, agent KEY, day KEY, choice KEY, policy KEY, split KEY, traits KEY, metric KEY,
       visitors bigint not null, count bigint not null, "countSquares" bigint not null,
       value double precision not null, "valueSquares" double precision not null,
       primary key (dataset, agent, day, choice, policy, split, traits, metric)) CLUSTERED`,
  ],
];

/** A larger one is a date, by which other programs number their migrations. */
const MAX_VERSION = 10_000;

const tablesMadeBy = (statements: string[]) =>
  statements.flatMap((text) => /^create table (\w+)/.exec(text)?.[1] ?? []);

const foreign = (tables: string[]) =>
  new Unsuitable(
    `It has another application's tables: ${tables.join(", ")}. Give Waxwing a database or a schema of its own. Nothing was changed.`,
  );

/** Only reads, so that a database from a newer release, or another application's, is left untouched. */
export async function checkVersion(database: Database, db: Db = database.db): Promise<number> {
  const tables = await database.tableNames(db);
  const rows = tables.includes("migrations")
    ? await db.selectFrom("migrations").selectAll().execute()
    : undefined;
  // Many frameworks have a table of this name.
  const isOurs = (row: { version: number }) =>
    Object.keys(row).join() === "version" && row.version < MAX_VERSION;
  if (rows && !(rows.length && rows.every(isOurs))) throw foreign(["migrations"]);
  const version = Math.max(0, ...(rows ?? []).map((row) => row.version));
  if (version > MIGRATIONS.length) {
    throw new Unsuitable(
      `The database has format ${version}, and this release reads up to ${MIGRATIONS.length}. Upgrade Waxwing. Nothing was changed.`,
    );
  }
  if (rows && !tables.includes("daily")) throw foreign(["migrations"]);
  const taken = tablesMadeBy(MIGRATIONS.slice(version).flat()).filter((name) => tables.includes(name));
  if (taken.length) throw foreign(taken);
  return version;
}

/** Returns whether the database was empty. */
export async function migrate(database: Database): Promise<boolean> {
  if ((await database.snapshot((db) => checkVersion(database, db))) === MIGRATIONS.length) return false;
  return database.transact(async (db) => {
    await database.lock(db, "migrations");
    // Another process may have migrated while we waited for the lock.
    const current = await checkVersion(database, db);
    const fault = current === 0 && (await database.findEncodingFault?.(db));
    if (fault) throw new Unsuitable(fault);
    await sql`create table if not exists migrations (version integer primary key)`.execute(db);
    for (const [index, statements] of MIGRATIONS.entries()) {
      if (index < current) continue;
      for (const statement of statements) await sql.raw(database.ddl(statement)).execute(db);
      await db
        .insertInto("migrations")
        .values({ version: index + 1 })
        .execute();
    }
    return current === 0;
  });
}
