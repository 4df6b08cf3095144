import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import Sqlite from "libsql";
import pg from "pg";
import { emptySchema, hasPostgres, query, startPostgres } from "../test/postgres.ts";
import { EVEN, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { report, startServe, waxwing } from "./support/cli.ts";
import { PGBOUNCER, startPgBouncer } from "./support/pgbouncer.ts";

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

const statusOf = async ({ url }, path) => (await fetch(url + path)).status;

async function expectOutage(server, traffic) {
  const [script, ...answers] = await Promise.all([
    fetch(`${server.url}/waxwing.js`),
    ...Array.from({ length: 20 }, () => traffic.send(server)),
  ]);
  expect(script.status).toBe(200);
  expect([
    ...new Set(answers.map(({ status, headers }) => `${status} ${headers.get("retry-after")}`)),
  ]).toEqual(["503 5"]);
  expect([await statusOf(server, "/readyz"), await statusOf(server, "/livez")]).toEqual([503, 200]);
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

    test("after a crash, restore puts a backup in place and keeps what was there", async () => {
      const [db, traffic, file] = [await emptyDatabase(), new Traffic(), newFile()];
      const server = await serve(db);
      await traffic.send(server);
      await waxwing("backup", dir, "--db", db, "--out", file);
      const saved = new Set(traffic.acknowledged);
      if (kind === "SQLite")
        expect((await waxwing("restore", file, dir, "--db", db)).stderr).toContain("is in use");
      await traffic.during(server, () => server.stop("SIGKILL"));

      const empty = join(writeFiles(tempFolder(), { "empty.db": "" }), "empty.db");
      expect((await waxwing("restore", empty, dir, "--db", db)).stderr).toContain("is no backup");
      const { stdout } = await waxwing("restore", file, dir, "--db", db);
      expect((await storedVisitors(/before is in (.*)\.$/m.exec(stdout)[1])).size).toBeGreaterThan(300);
      expect(await storedVisitors(db)).toEqual(saved);
      Object.assign(traffic, { acknowledged: saved, unsure: new Set(["after"]) });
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

test("SQLite: a backup that is copied into place by hand is not spoilt by the old log", async () => {
  const [db, traffic, file] = [newFile(), new Traffic(), newFile()];
  const server = await serve(db);
  await traffic.send(server);
  await waxwing("backup", dir, "--db", db, "--out", file);
  expect(await storedVisitors(file)).toEqual(new Set(["v0"]));
  await traffic.during(server, () => server.stop("SIGKILL"));
  copyFileSync(file, db);
  expect((await serve(db)).output).toContain("the log beside it was another database's");
  expect(await storedVisitors(db)).toEqual(new Set(["v0"]));
});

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
  await expect.poll(() => statusOf(server, "/readyz")).toBe(503);
  await expectOutage(server, traffic);
  limitFiles("unlimited");
  await traffic.expectExact(server, db);
  await expect.poll(() => statusOf(server, "/readyz")).toBe(200);
});

test("PostgreSQL: crashed, locked, then out of space, gives 503 and recovers", async () => {
  test.skip(!hasPostgres, "PostgreSQL is not installed");
  const [db, traffic] = [await emptySchema(cluster.url), new Traffic()];
  const server = await serve(db);
  await traffic.during(server, async () => cluster.stop());
  await expectOutage(server, traffic);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(503);
  const startedMeanwhile = await serve(db);
  await expectOutage(startedMeanwhile, traffic);
  cluster.start();
  await traffic.expectExact(startedMeanwhile, db);
  await traffic.send(server);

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

test("PostgreSQL: two servers count exactly through PgBouncer in transaction mode", async () => {
  test.skip(!hasPostgres || !PGBOUNCER, "PostgreSQL or PgBouncer is not installed");
  await query(cluster.url, "create database pooled");
  const pooler = await startPgBouncer(cluster.url, "pooled");
  started.push(pooler);
  const [servers, traffic] = [await Promise.all([serve(pooler.url), serve(pooler.url)]), new Traffic()];
  await Promise.all(servers.map((server) => traffic.during(server, async () => {})));
  expect([traffic.unsure.size, await statusOf(servers[0], "/readyz")]).toEqual([0, 200]);
  await traffic.expectExact(servers[0], pooler.url);
  expect((await waxwing("backup", dir, "--db", pooler.url, "--out", newFile())).code).toBe(0);
});

test("PostgreSQL: a database that cannot be Waxwing's is refused, with the cause", async () => {
  test.skip(!hasPostgres, "PostgreSQL is not installed");
  for (const [table, columns] of [
    ["events", "id int"],
    ["migrations", "id int, name text"],
  ]) {
    const db = await emptySchema(cluster.url);
    await query(db, `create table ${table} (${columns})`);
    await expect(serve(db)).rejects.toThrow(`another application's tables: ${table}.`);
  }
  await query(cluster.url, "create database latin encoding 'LATIN1' template template0");
  await expect(serve(cluster.url.replace(/postgres$/, "latin"))).rejects.toThrow("Its encoding is LATIN1");
});
