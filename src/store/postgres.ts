import { CompiledQuery, Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import { hash32 } from "../core/hash32.ts";
import { columnsOf, type Database, quoted } from "./database.ts";
import type { EventRow, Tables } from "./tables.ts";

/** Names share this many locks, which fits the server's default lock table. */
const LOCKS = 4096;
/** Sets our advisory locks apart from those of other programs in the database. */
const LOCK_CLASS = 0x776178;

const { INT8, NUMERIC } = pg.types.builtins;

export function connectPostgres(url: string, impatient?: boolean): Database {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "waxwing",
    max: 6,
    keepAlive: true,
    connectionTimeoutMillis: 3000,
    lock_timeout: impatient ? 3000 : undefined,
    // A server that has stopped answering cannot enforce a limit of its own.
    query_timeout: impatient ? 15_000 : undefined,
    types: {
      getTypeParser: ((type: number) =>
        type === INT8 || type === NUMERIC
          ? Number
          : pg.types.getTypeParser(type)) as typeof pg.types.getTypeParser,
    },
  });
  // A lost connection also fails its query, or is replaced when next needed. Unheard, it would end the process.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  const { host, pathname } = new URL(url.replace(/@\//, "@localhost/"));

  return {
    db,
    name: `postgres://${host}${pathname}`,
    ddl: (statement) => statement.replaceAll("KEY", 'text collate "C" not null').replace("CLUSTERED", ""),
    async tableNames(own) {
      const query = sql<{
        name: string;
      }>`select tablename as name from pg_tables where schemaname = current_schema()`;
      return (await query.execute(own)).rows.map(({ name }) => name);
    },
    // Each statement must see what was committed while it waited for a lock, whatever the server's default.
    transact: (work) => db.transaction().setIsolationLevel("read committed").execute(work),
    snapshot: (work) => db.transaction().setIsolationLevel("repeatable read").execute(work),

    async lock(own, names) {
      // In one order for everyone, so that there is no deadlock.
      const locks = [...new Set(names.map((name) => hash32(name, 0) % LOCKS))].sort((a, b) => a - b);
      await sql`select count(pg_advisory_xact_lock(${LOCK_CLASS}, lock)) from unnest(${`{${locks}}`}::int[]) as lock`.execute(
        own,
      );
    },

    async insert(own, table, rows, ending = "") {
      if (!rows.length) return;
      const columns = quoted(columnsOf(table));
      await own.executeQuery(
        CompiledQuery.raw(
          `insert into ${table} (${columns}) select ${columns} from json_populate_recordset(null::${table}, $1) ${ending}`,
          [JSON.stringify(rows)],
        ),
      );
    },

    eventsOf: async (own, vids) =>
      (await sql<EventRow>`select * from events where vid = any(${vids})`.execute(own)).rows,
  };
}
