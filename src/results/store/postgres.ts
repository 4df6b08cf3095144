import { Kysely, PostgresDialect, type PostgresPool, sql } from "kysely";
import pg from "pg";
import { hash32 } from "../../core/hash32.ts";
import { columnsOf, type Database, type Db, quoted, type Transact } from "./database.ts";
import type { Tables } from "./tables.ts";

/** With more visitors than this, locking everything at once is cheaper. */
const MAX_LOCKS = 200;
/** Sets our advisory locks apart from those of other programs in the database. */
const LOCK_CLASS = 0x776178;
const EVERYTHING = -1;
/** Bounds what a long copy holds in memory. */
const MAX_UNANSWERED = 8;

const BIGINT_COLUMNS = ["ts", "visitors", "count", "countSquares", "since", "at", "ok", "expires"];

const typeOf = (table: string, column: string) =>
  BIGINT_COLUMNS.includes(column)
    ? "int8"
    : table === "daily" && column.startsWith("value")
      ? "float8"
      : "text";

const { INT8, NUMERIC } = pg.types.builtins;

const statementNames = new Map<string, string>();

const kyselyOn = (pool: PostgresPool) => new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });

/**
 * One connection of the pool. Statements whose answer nobody needs are sent without waiting for it, so
 * that storing a group of events takes two round trips: one to lock and read, one to write and commit.
 */
class Session {
  readonly client: pg.PoolClient;
  readonly db: Db;
  #unanswered: Promise<unknown>[] = [];

  constructor(client: pg.PoolClient) {
    this.client = client;
    const lent = { query: client.query.bind(client), release() {} };
    this.db = kyselyOn({ connect: async () => lent, end: async () => {} } as PostgresPool);
  }

  send(text: string, values?: unknown[]) {
    // What is sent in one turn of the event loop goes out in one packet.
    const { stream } = this.client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    if (values && !statementNames.has(text)) statementNames.set(text, `waxwing_${hash32(text, 0)}`);
    const answer = this.client.query({ text, values, name: statementNames.get(text) });
    answer.catch(() => {});
    this.#unanswered.push(answer);
    return answer;
  }

  /** Throws the first failure among the statements sent so far. */
  async settle(beyond = 0) {
    if (this.#unanswered.length > beyond) await Promise.all(this.#unanswered.splice(0));
  }
}

export function connectPostgres(url: string, impatient?: boolean): Database {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "waxwing",
    max: 6,
    pipeline: true,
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
  const { host, pathname } = new URL(url.replace(/@\//, "@localhost/"));

  const sessions = new WeakMap<pg.PoolClient | Db, Session>();
  const sessionOf = (db: Db) => sessions.get(db) as Session;

  const transactionAt =
    (isolation: string): Transact =>
    async (work) => {
      const client = await pool.connect();
      const session = sessions.get(client) ?? new Session(client);
      sessions.set(client, session).set(session.db, session);
      try {
        // A plan that was made while a table was small would otherwise go on reading all of it.
        session.send(
          `begin isolation level ${isolation}; set local enable_seqscan = off; set local enable_bitmapscan = off; set local jit = off`,
        );
        const result = await work(session.db);
        session.send("commit");
        await session.settle();
        client.release();
        return result;
      } catch (error) {
        // After one failure every later statement fails too, with less to say.
        const first = await session.settle().catch((earlier) => earlier);
        // Closing the connection rolls back, whatever state it is in.
        client.release(true);
        throw first ?? error;
      }
    };

  return {
    db: kyselyOn(pool),
    writers: 2,
    name: `postgres://${host}${pathname}`,
    ddl: (statement) => statement.replaceAll("KEY", 'text collate "C" not null').replace("CLUSTERED", ""),
    async tableNames(db) {
      const query = sql<{
        name: string;
      }>`select tablename as name from pg_tables where schemaname = current_schema()`;
      return (await query.execute(db)).rows.map(({ name }) => name);
    },
    // Each statement must see what was committed while it waited for a lock, whatever the server's default.
    transact: transactionAt("read committed"),
    snapshot: transactionAt("repeatable read"),

    lock: async (db, name) =>
      void sessionOf(db).send(`select pg_advisory_xact_lock(${LOCK_CLASS + 1}, hashtext($1))`, [name]),

    async lockVisitors(db, vids) {
      const session = sessionOf(db);
      if (vids.length > MAX_LOCKS)
        return void session.send(`select pg_advisory_xact_lock(${LOCK_CLASS}, $1)`, [EVERYTHING]);
      // In one order for everyone, so that there is no deadlock.
      session.send(
        `select count(case when lock < 0 then pg_advisory_xact_lock_shared(${LOCK_CLASS}, lock) else pg_advisory_xact_lock(${LOCK_CLASS}, lock) end)
         from (select ${EVERYTHING} as lock union all select hashtext(name) & 2147483647 from unnest($1::text[]) as name order by lock) as locks`,
        [vids],
      );
    },

    async insert(db, table, rows, ending = "") {
      if (!rows.length) return;
      const columns = columnsOf(table);
      const lists = columns.map((column, index) => `$${index + 1}::${typeOf(table, column)}[]`);
      const values = columns.map((column) => rows.map((row) => Reflect.get(row, column)));
      sessionOf(db).send(
        `insert into ${table} (${quoted(columns)}) select * from unnest(${lists}) ${ending}`,
        values,
      );
      await sessionOf(db).settle(MAX_UNANSWERED);
    },

    async eventsOf(db, vids) {
      return (await sessionOf(db).send("select * from events where vid = any($1::text[])", [vids])).rows;
    },
  };
}
