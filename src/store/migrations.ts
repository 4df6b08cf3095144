import { type Kysely, sql } from "kysely";
import { UserError } from "../user-error.ts";
import type { Tables } from "./tables.ts";

/** Version n is made by the nth entry. Released entries never change: add a new one. */
const MIGRATIONS: string[][] = [
  [
    `create table events (
       vid text not null, dataset text not null, id text not null, ts bigint not null, detail text not null,
       primary key (vid, dataset, id)) without rowid`,
    `create table daily (
       dataset text not null, agent text not null, day text not null, choice text not null,
       policy text not null, traits text not null, metric text not null,
       visitors bigint not null, count bigint not null, "countSquares" bigint not null,
       value double precision not null, "valueSquares" double precision not null,
       primary key (dataset, agent, day, choice, policy, traits, metric)) without rowid`,
    `create table errors (
       dataset text not null, agent text not null, day text not null, choice text not null,
       message text not null, count bigint not null,
       primary key (dataset, agent, day, choice, message)) without rowid`,
  ],
];

export type Transact = <Result>(work: (db: Kysely<Tables>) => Promise<Result>) => Promise<Result>;

/** Only reads, so that a database from a newer release is left untouched. */
export async function checkVersion(db: Kysely<Tables>): Promise<number> {
  const tables = await db.introspection.getTables();
  if (!tables.some(({ name }) => name === "migrations")) return 0;
  const row = await db.selectFrom("migrations").select(db.fn.max("version").as("version")).executeTakeFirst();
  const version = row?.version ?? 0;
  if (version > MIGRATIONS.length) {
    throw new UserError(
      `The database has format ${version}, and this release reads up to ${MIGRATIONS.length}. Upgrade Waxwing. Nothing was changed.`,
    );
  }
  return version;
}

export async function migrate(db: Kysely<Tables>, transact: Transact) {
  if ((await checkVersion(db)) === MIGRATIONS.length) return;
  await transact(async (locked) => {
    // Another process may have migrated while we waited for the lock.
    const current = await checkVersion(locked);
    await sql`create table if not exists migrations (version integer primary key)`.execute(locked);
    for (const [index, statements] of MIGRATIONS.entries()) {
      if (index < current) continue;
      for (const statement of statements) await sql.raw(statement).execute(locked);
      await locked
        .insertInto("migrations")
        .values({ version: index + 1 })
        .execute();
    }
  });
}
