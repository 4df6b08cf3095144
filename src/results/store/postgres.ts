import { Kysely, PostgresDialect, type PostgresPool, sql } from "kysely";
import pg from "pg";
import { hash32 } from "../../core/hash32.ts";
import { columnsOf, type Database, type Db, quoted, type Transact } from "./database.ts";
import type { Tables } from "./tables.ts";

/** With more visitors than this, locking everything at once is cheaper. */
const MAX_LOCKS = 200;
/** The first halves of our advisory locks' keys, which set them apart from other programs'. This is "wax" in ASCII. */
const VISITOR_LOCKS = 0x776178;
const NAMED_LOCKS = VISITOR_LOCKS + 1;
/** The lock on all visitors. One who locks single visitors holds it shared, so that the two kinds exclude each other. */
const ALL_VISITORS = -1;
/** Keeps a visitor's lock from being negative, and so from being `ALL_VISITORS`. */
const WITHOUT_SIGN = 0x7fffffff;
/** Statements that may be under way at once. It bounds what a long copy holds in memory. */
const MAX_UNANSWERED = 8;

const BIGINT_COLUMNS = "ts visitors count countSquares delay since at ok expires size hour arrived".split(
  " ",
);

function typeOf(table: string, column: string) {
  if (BIGINT_COLUMNS.includes(column)) return "int8";
  if (table !== "notes" && (column === "value" || column === "valueSquares")) return "float8";
  return "text";
}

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
  readonly #canPrepare: boolean;
  #unanswered: Promise<unknown>[] = [];

  /**
   * A pooler such as PgBouncer may give each transaction another server process, which lacks our prepared statements.
   * It gives itself away by announcing a process id of its own: https://www.pgbouncer.org/features.html
   */
  static async of(client: pg.PoolClient) {
    const { rows } = await client.query("select pg_backend_pid() as pid");
    return new Session(client, rows[0].pid === Reflect.get(client, "processID"));
  }

  constructor(client: pg.PoolClient, canPrepare: boolean) {
    this.client = client;
    this.#canPrepare = canPrepare;
    // Kysely takes a pool, so it gets one that always hands out this connection and never releases it.
    const lent = { query: client.query.bind(client), release() {} };
    this.db = kyselyOn({ connect: async () => lent, end: async () => {} } as PostgresPool);
  }

  send(text: string, values?: unknown[]) {
    // What is sent in one turn of the event loop goes out in one packet.
    const { stream } = this.client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    if (values && !statementNames.has(text)) statementNames.set(text, `waxwing_${hash32(text, 0)}`);
    const answer = this.client.query({
      text,
      values,
      name: this.#canPrepare ? statementNames.get(text) : undefined,
    });
    // `settle` reports a failure. Until then Node would take it for an unhandled rejection, and end the process.
    answer.catch(() => {});
    this.#unanswered.push(answer);
    return answer;
  }

  /** If more than `allowed` statements are unanswered, waits for them all, and throws the first failure. */
  async settle(allowed = 0) {
    if (this.#unanswered.length > allowed) await Promise.all(this.#unanswered.splice(0));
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
    // Timed by the driver, because PostgreSQL's own statement_timeout never fires if the server has stopped answering.
    query_timeout: impatient ? 15_000 : undefined,
    // The driver gives bigints and sums as text by default. Ours all fit a number.
    types: {
      getTypeParser: ((type: number) =>
        type === INT8 || type === NUMERIC
          ? Number
          : pg.types.getTypeParser(type)) as typeof pg.types.getTypeParser,
    },
  });
  // The driver reports a lost connection as an "error" event, which ends the process if nobody listens. There is
  // nothing else to do: a query on that connection fails by itself, and the pool opens another when it needs one.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  // The URL of a Unix socket has a user and no host, which `URL` refuses.
  const { host, pathname } = new URL(url.replace(/@\//, "@localhost/"));

  // Set in each transaction, since a pooler refuses it as a parameter of the connection.
  const lockTimeout = impatient ? "; set local lock_timeout = 3000" : "";
  const sessions = new WeakMap<pg.PoolClient | Db, Session>();
  const sessionOf = (db: Db) => sessions.get(db) as Session;

  const transactionAt =
    (isolation: string): Transact =>
    async (work) => {
      const client = await pool.connect();
      const session =
        sessions.get(client) ??
        (await Session.of(client).catch((error) => {
          client.release(true);
          throw error;
        }));
      sessions.set(client, session);
      sessions.set(session.db, session);
      try {
        // PostgreSQL keeps a prepared statement's plan. One made while a table was small would scan all of it for ever
        // after, so scans are ruled out in favour of the primary key.
        session.send(
          `begin isolation level ${isolation}; set local enable_seqscan = off; set local enable_bitmapscan = off; set local jit = off${lockTimeout}`,
        );
        const result = await work(session.db);
        session.send("commit");
        await session.settle();
        client.release();
        return result;
      } catch (error) {
        // After one failure, later statements fail with only "current transaction is aborted". The first has the cause.
        const first = await session.settle().catch((earlier) => earlier);
        // Closing the connection rolls back, whatever state it is in.
        client.release(true);
        throw first ?? error;
      }
    };

  async function lockAllVisitors(db: Db) {
    sessionOf(db).send(`select pg_advisory_xact_lock(${VISITOR_LOCKS}, $1)`, [ALL_VISITORS]);
  }

  return {
    db: kyselyOn(pool),
    writers: 2,
    name: `postgres://${host}${pathname}`,
    open: async () => void (await pool.query("select 1")),
    async findEncodingFault(db) {
      const { server_encoding: encoding } = (await sessionOf(db).send("show server_encoding")).rows[0];
      // SQL_ASCII stores any bytes as they come.
      if (["UTF8", "SQL_ASCII"].includes(encoding)) return undefined;
      return `Its encoding is ${encoding}, which cannot hold all text. Create it with ENCODING 'UTF8' TEMPLATE template0.`;
    },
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

    async lock(db, name) {
      sessionOf(db).send(`select pg_advisory_xact_lock(${NAMED_LOCKS}, hashtext($1))`, [name]);
    },

    lockAllVisitors,
    async lockVisitors(db, vids) {
      if (vids.length > MAX_LOCKS) return lockAllVisitors(db);
      // Every writer takes its locks in ascending order, so that two cannot deadlock.
      sessionOf(db).send(
        `select count(case when lock < 0 then pg_advisory_xact_lock_shared(${VISITOR_LOCKS}, lock) else pg_advisory_xact_lock(${VISITOR_LOCKS}, lock) end)
         from (select ${ALL_VISITORS} as lock union all select hashtext(name) & ${WITHOUT_SIGN} from unnest($1::text[]) as name order by lock) as locks`,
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

    async rowsOf(db, table, vids) {
      return (await sessionOf(db).send(`select * from ${table} where vid = any($1::text[])`, [vids])).rows;
    },
  };
}
