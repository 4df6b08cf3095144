import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import Sqlite from "libsql";
import pg from "pg";
import { emptySchema, hasPostgres, query, startPostgres } from "../../test/postgres.ts";
import { agent, EVEN, tempFolder, writeProject } from "../../test/projects.ts";
import { CLI, startServer } from "../support/cli.ts";
import { median } from "./figures.ts";
import { load } from "./load.ts";

const SECONDS = 5;
const ROUNDS = 3;
const BARE = `require("node:http").createServer((request, response) => request.on("data", () => {}).on("end", () => response.end()))
  .listen(0, "127.0.0.1", function () { console.log("http://127.0.0.1:" + this.address().port) })`;
const KEY = { authorization: "Bearer bench" };

const randomId = () =>
  Math.random().toString(36).slice(2).padEnd(11, "0") + Math.random().toString(36).slice(2, 11);
const choice = () => (Math.random() < 0.5 ? "A" : "B");

/** A new visitor's selection, and with `goal` their purchase too. */
function visitor({ goal = false, vid = randomId(), ts = Date.now() } = {}) {
  const c = choice();
  const purchase = goal
    ? `,{"id":"${randomId()}","ts":${ts + 1},"g":"g-buy","v":19.99,"sels":{"a-test":"${c}"}}`
    : "";
  return `{"v":1,"vid":"${vid}","events":[{"id":"${randomId()}","ts":${ts},"a":"a-test","c":"${c}","p":"r","w":[5000,10000]}${purchase}]}`;
}

const fullBody = (options = () => ({})) =>
  `[${Array.from({ length: 500 }, () => visitor({ goal: true, ...options() }))}]`;

/** The rows that the server makes of a full body. */
const fullRows = () =>
  Array.from({ length: 500 }, randomId).flatMap((vid) =>
    [
      `["selection","2026-01-01","a-test","${choice()}","r","","A:5000,B:5000"]`,
      '["goal","2026-01-01","g-buy",19.99,1,["a-test"],true]',
    ].map((detail) => [vid, "production", randomId(), Date.now(), detail]),
  );

/** One durable transaction for each body's rows, with a prepared statement. Only the database's time counts. */
async function plainInserts(db, rowCount) {
  const isPostgres = db.startsWith("postgres:");
  const client = isPostgres ? new pg.Client(db) : new Sqlite(db);
  if (isPostgres) await client.connect();
  else
    client.exec("pragma synchronous = full; pragma cache_size = -16000; pragma wal_autocheckpoint = 20000");
  const text = `insert into events values ${Array.from({ length: 1000 }, (_, row) => `(${[1, 2, 3, 4, 5].map((column) => `$${row * 5 + column}`)})`)}`;
  const statement = !isPostgres && client.prepare("insert into events values (?, ?, ?, ?, ?)");
  const insert = isPostgres
    ? (rows) => client.query({ name: "insert", text, values: rows.flat() })
    : client.transaction((rows) => {
        for (const row of rows) statement.run(row);
      });
  let spent = 0;
  for (let done = 0; done < rowCount; done += 1000) {
    const rows = fullRows();
    const since = performance.now();
    await insert(rows);
    spent += performance.now() - since;
  }
  await (isPostgres ? client.end() : client.close());
  return rowCount / (spent / 1000);
}

const peakMb = ({ child }) =>
  Math.round(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1] / 1024);

/** Of the largest process that the server has started. One may end while it is looked at. */
function workersPeakMb({ child: { pid } }) {
  try {
    const pids = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return Math.max(0, ...pids.map((own) => peakMb({ child: { pid: own } })));
  } catch {
    return 0;
  }
}

for (const kind of ["SQLite", "PostgreSQL"]) {
  test.describe(kind, () => {
    let cluster = null;
    test.skip(kind === "PostgreSQL" && !hasPostgres, "PostgreSQL is not installed");
    test.beforeAll(async () => {
      if (kind === "PostgreSQL") cluster = await startPostgres({ durable: true });
    });
    test.afterAll(() => cluster?.stop());

    async function start() {
      const db = cluster ? await emptySchema(cluster.url) : join(tempFolder(), "bench.db");
      const dir = writeProject({
        goals: [{ code: "g-buy", value: {} }],
        agents: [agent([], {}, { choices: EVEN })],
      });
      const server = await startServer([CLI, "serve", dir, "--port", "0", "--db", db], {
        WAXWING_ADMIN_KEY: "bench",
      });
      const report = async () =>
        (await (await fetch(`${server.url}/admin/default/results/a-test`, { headers: KEY })).json()).data;
      const visitors = async () =>
        Object.values((await report()).choices).reduce((sum, each) => sum + each.visitors, 0);
      return Object.assign(server, { db, report, visitors });
    }

    test("single-visitor batches", async () => {
      const [bare, server] = [await startServer(["-e", BARE]), await start()];
      const run = ({ url }, seconds = SECONDS) => load(url, { connections: 64, seconds, body: visitor });
      const warmUp = [await run(bare, 2), await run(server, 2)];
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) rounds.push([await run(bare), await run(server)]);
      expect(await server.visitors()).toBe(
        [warmUp, ...rounds].reduce((sum, [, ours]) => sum + ours.answered, 0),
      );
      const of = (figure) => +median(rounds.map(figure)).toFixed(2);
      console.log(kind, "single", {
        bare: of(([{ rate }]) => rate),
        ours: of(([, { rate }]) => rate),
        ratio: of(([a, b]) => b.rate / a.rate),
        p99: of(([, { p99 }]) => p99),
        peakMb: peakMb(server),
      });
      await Promise.all([bare.stop(), server.stop()]);
    });

    test("full batches", async () => {
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        const [server, other] = [await start(), await start()];
        await other.stop();
        const ours = await load(server.url, { connections: 64, seconds: SECONDS, body: fullBody });
        expect([ours.failed, await server.visitors()]).toEqual([0, ours.answered * 500]);
        const memory = peakMb(server);
        await server.stop();
        rounds.push({
          plain: await plainInserts(other.db, ours.answered * 1000),
          ours: ours.rate * 1000,
          p99: ours.p99,
          memory,
        });
      }
      const of = (figure) => +median(rounds.map(figure)).toFixed(2);
      console.log(kind, "full", {
        plain: of(({ plain }) => plain),
        ours: of(({ ours }) => ours),
        ratio: of(({ ours, plain }) => ours / plain),
        p99: of(({ p99 }) => p99),
        peakMb: Math.max(...rounds.map(({ memory }) => memory)),
      });
    });

    test("long jobs", async () => {
      test.setTimeout(600_000);
      const server = await start();
      const admin = (method, path, body) =>
        fetch(`${server.url}/admin/default/${path}`, { method, headers: KEY, body });
      for (let round = 0; round < 200; round++)
        await fetch(`${server.url}/events`, { method: "POST", body: fullBody() });
      // 8 MB, in which every row has counts of its own to store.
      const rows = Array.from({ length: 200_000 }, (_, index) => {
        const day = new Date(Date.UTC(2001, 0, 1 + (index >> 6))).toISOString().slice(0, 10);
        return `${day},a-test,${"AB"[index % 2]},A:${1 + ((index >> 1) % 32)} B:50,1200,30\n`;
      });
      const jobs = {
        import: ["POST", "sources/crm/import", `Date,Agent,Variation,Weights,Sels,g-buy\n${rows.join("")}`],
        exclusion: ["POST", "exclusions", JSON.stringify({ from: "2001-01-01", thru: "2999-01-01" })],
        recount: ["POST", "recount"],
        save: ["PATCH", "agents/agent/a-test", '{"coverage": 0.5}'],
      };
      for (const [name, request] of Object.entries(jobs)) {
        const since = performance.now();
        const slowest = { script: 0, events: 0 };
        let [status, refused, workerMb] = [0, 0, 0];
        async function keepAsking(kind, path, init = () => ({})) {
          while (!status) {
            const asked = performance.now();
            const response = await fetch(server.url + path, init());
            await response.arrayBuffer();
            slowest[kind] = Math.max(slowest[kind], Math.round(performance.now() - asked));
            if (!response.ok) refused++;
            workerMb = Math.max(workerMb, workersPeakMb(server));
            await sleep(10);
          }
        }
        await Promise.all([
          admin(...request).then((response) => {
            ({ status } = response);
          }),
          keepAsking("script", "/waxwing.js"),
          keepAsking("events", "/events", () => ({ method: "POST", body: visitor() })),
        ]);
        expect(status).toBe(200);
        const seconds = +((performance.now() - since) / 1000).toFixed(1);
        console.log(
          kind,
          name,
          JSON.stringify({ seconds, slowest, refused, peakMb: peakMb(server), workerMb }),
        );
      }
      await server.stop();
    });

    test("ten million events", async () => {
      test.setTimeout(3_600_000);
      const server = await start();
      let count = 0;
      // Ids in order fill the table sooner, and the report reads none of them. Both sizes cover the same 30 days.
      const body = () =>
        fullBody(() => ({
          vid: `${count++}`.padStart(20, "0"),
          ts: Date.now() - (count % 30) * 86_400_000 - 1000,
        }));
      const reportMs = async (events) => {
        const fill = async () => {
          while (count * 2 < events)
            expect(
              (await (await fetch(`${server.url}/events`, { method: "POST", body: body() })).json()).accepted,
            ).toBe(1000);
        };
        await Promise.all([fill(), fill(), fill(), fill()]);
        expect(await server.visitors()).toBe(events / 2);
        const times = [];
        for (let round = 0; round < 200; round++) {
          const since = performance.now();
          await server.report();
          times.push(performance.now() - since);
        }
        return +median(times.slice(100)).toFixed(1);
      };
      const [small, large] = [await reportMs(1e6), await reportMs(1e7)];
      const since = performance.now();
      let lines = 0;
      for await (const chunk of (await fetch(`${server.url}/default/export/events`, { headers: KEY })).body)
        for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
      expect(lines).toBe(1e7 + 1);
      const exportSeconds = Math.round((performance.now() - since) / 1000);
      const bytes = cluster
        ? (await query(server.db, "select pg_total_relation_size('events') as size")).rows[0].size
        : statSync(server.db).size;
      console.log(kind, "large", {
        small,
        large,
        ratio: +(large / small).toFixed(2),
        exportSeconds,
        bytesPerEvent: Math.round(bytes / 1e7),
        peakMb: peakMb(server),
      });
      await server.stop();
    });
  });
}
