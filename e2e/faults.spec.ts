import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import Sqlite from "libsql";
import pg from "pg";
import { emptySchema, hasPostgres, query, startPostgres } from "../test/postgres.ts";
import { EVEN, tempFolder, writeProject } from "../test/projects.ts";
import { report, startServe, waxwing } from "./support/cli.ts";

test.describe.configure({ mode: "default" });
test.setTimeout(120_000);

const dir = writeProject({ goals: [{ code: "g" }], agents: [{ code: "a", choices: EVEN }] });
const newFile = () => join(tempFolder(), "test.db");

let cluster = null;
test.beforeAll(async () => {
  if (hasPostgres) cluster = await startPostgres({ durable: true });
});
test.afterAll(() => cluster?.stop());

const started = [];
test.afterEach(() => Promise.all(started.splice(0).map((server) => server.stop("SIGKILL"))));

async function serve(db) {
  started.push(await startServe(dir, "--db", db));
  return started.at(-1);
}

/** Visitors who each select and convert. It knows which of them the server has acknowledged. */
class Traffic {
  acknowledged = new Set();
  unsure = new Set();
  #count = 0;

  async send({ url }, vid = `v${this.#count++}`) {
    const events = [
      { a: "a", c: "B" },
      { g: "g", sels: { a: "B" } },
    ].map((event, id) => ({ id: `${id}`, ts: Date.now(), ...event }));
    this.unsure.add(vid);
    const response = await fetch(`${url}/events`, {
      method: "POST",
      body: JSON.stringify({ v: 1, vid, events }),
    }).catch(() => undefined);
    await response?.text().catch(() => {});
    if (response?.ok && this.unsure.delete(vid)) this.acknowledged.add(vid);
    return response;
  }

  /** Sends on 16 connections, calls `disturb` after 300 answers, and ends when the server is gone or that is done. */
  async during(server, disturb) {
    const enough = this.acknowledged.size + 300;
    let [disturbing, isDone] = [null, false];
    const run = async () => {
      while (!isDone && (await this.send(server))) {
        if (this.acknowledged.size < enough) continue;
        disturbing ??= disturb().finally(() => {
          isDone = true;
        });
      }
    };
    await Promise.all(Array.from({ length: 16 }, run));
    return disturbing;
  }

  /** Sends the unanswered again, as the script would. Then every visitor must count exactly once. */
  async expectExact(server, db) {
    for (const vid of [...this.unsure])
      await expect.poll(async () => (await this.send(server, vid))?.status).toBe(200);
    const { size } = this.acknowledged;
    expect((await report(dir, "--db", db)).a.choices.B).toMatchObject({
      visitors: size,
      goals: { g: { count: size } },
    });
  }
}

async function storedVisitors(db) {
  const lines = (await waxwing("export", dir, "--db", db, "--events", "--format", "jsonl")).stdout
    .trim()
    .split("\n");
  return new Set(lines.map((line) => JSON.parse(line).vid));
}

async function expectOutage(server, traffic) {
  const [script, ...answers] = await Promise.all([
    fetch(`${server.url}/waxwing.js`),
    ...Array.from({ length: 20 }, () => traffic.send(server)),
  ]);
  expect(script.status).toBe(200);
  expect([
    ...new Set(answers.map(({ status, headers }) => `${status} ${headers.get("retry-after")}`)),
  ]).toEqual(["503 5"]);
}

for (const [kind, emptyDatabase] of Object.entries({
  SQLite: newFile,
  PostgreSQL: () => emptySchema(cluster.url),
})) {
  test.describe(kind, () => {
    test.skip(kind === "PostgreSQL" && !hasPostgres, "PostgreSQL is not installed");

    test("kill -9 under load loses nothing acknowledged, and SIGTERM answers all that it stores", async () => {
      const [db, traffic] = [await emptyDatabase(), new Traffic()];
      const draining = await serve(db);
      expect(await traffic.during(draining, () => draining.stop("SIGTERM"))).toBe(0);
      expect(await storedVisitors(db)).toEqual(traffic.acknowledged);

      for (let round = 0; round < 3; round++) {
        const server = await serve(db);
        await traffic.during(server, () => server.stop("SIGKILL"));
      }
      const stored = await storedVisitors(db);
      expect([...traffic.acknowledged].filter((vid) => !stored.has(vid))).toEqual([]);
      await traffic.expectExact(await serve(db), db);
    });

    test("a backup taken under load is consistent, and restores", async () => {
      const [db, traffic, file, restored] = [
        await emptyDatabase(),
        new Traffic(),
        newFile(),
        await emptyDatabase(),
      ];
      expect(
        await traffic.during(await serve(db), () => waxwing("backup", dir, "--db", db, "--out", file)),
      ).toMatchObject({ code: 0 });
      expect(await waxwing("copy", file, restored)).toMatchObject({
        code: 0,
        stderr: expect.stringMatching(/events: ([\d,]+) of \1/),
      });
      expect(await waxwing("copy", file, restored)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("already holds counts"),
      });
      const saved = await storedVisitors(restored);
      expect(saved.size).toBeGreaterThanOrEqual(300);
      // The aggregates must be of the same moment as the events, and a repeat must still be known for one.
      Object.assign(traffic, { acknowledged: saved, unsure: new Set([...saved].slice(0, 5)) });
      await traffic.expectExact(await serve(restored), restored);
    });
  });
}

test("SQLite: locked, then out of space, gives 503 and recovers", async () => {
  test.skip(!existsSync("/usr/bin/prlimit"), "prlimit is not installed");
  const [db, traffic] = [newFile(), new Traffic()];
  const server = await serve(db);
  await traffic.send(server);
  const other = new Sqlite(db);
  other.exec("pragma busy_timeout = 5000; begin immediate");
  await expectOutage(server, traffic);
  other.exec("rollback");
  other.close();
  await traffic.expectExact(server, db);

  // A limit on the size of its files stands in for a full disk.
  const limitFiles = (bytes) =>
    execFileSync("/usr/bin/prlimit", ["--pid", `${server.child.pid}`, `--fsize=${bytes}:`]);
  limitFiles(statSync(`${db}-wal`).size);
  await expectOutage(server, traffic);
  limitFiles("unlimited");
  await traffic.expectExact(server, db);
});

test("PostgreSQL: crashed, locked, then out of space, gives 503 and recovers", async () => {
  test.skip(!hasPostgres, "PostgreSQL is not installed");
  const [db, traffic] = [await emptySchema(cluster.url), new Traffic()];
  const server = await serve(db);
  await traffic.during(server, async () => cluster.stop());
  await expectOutage(server, traffic);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(503);
  cluster.start();
  await traffic.expectExact(server, db);

  const other = new pg.Client(db);
  await other.connect();
  await other.query("begin; lock table daily");
  await expectOutage(server, traffic);
  await other.end();
  await traffic.expectExact(server, db);

  // The error of a full disk, raised at the last moment: the commit.
  await query(
    db,
    `create function full_disk() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
     create constraint trigger full_disk after insert on events initially deferred for each row execute function full_disk()`,
  );
  await expectOutage(server, traffic);
  await query(db, "drop trigger full_disk on events");
  await traffic.expectExact(server, db);
  expect(server.output).toMatch(/{"level":"error","time":"2.*Could not store events/);
});
