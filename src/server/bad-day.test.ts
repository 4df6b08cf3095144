import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { batch, collector, crowd, KEYS, selection } from "../../test/collector.ts";
import { agent, EVEN, setText, tempFolder, writeProject } from "../../test/projects.ts";
import { DAY_MS } from "../base/time.ts";
import { openStore } from "../results/store/open.ts";
import { createJobs } from "./jobs.ts";

afterEach(() => vi.useRealTimers());

const visitorsIn = async (db) => {
  const store = await openStore(".", db, { create: false });
  const totals = await store.totals({ dataset: "production" }).finally(store.close);
  return totals.find(({ metric }) => metric === "@visitors")?.visitors;
};

test("without its database a server starts, signs in and stops a test, and catches up later", async () => {
  const choices = [{ code: "A", weight: 3 }, { code: "B" }];
  const first = await collector({ agents: [agent(setText("h1", "Variation"), {}, { choices })] });
  await first.close();
  const { dir, db } = first;
  writeProject({ agents: [agent(setText("h1", "Variation"), {}, { choices: EVEN })] }, dir);
  renameSync(dirname(db), `${dirname(db)}-away`);
  writeFileSync(dirname(db), "");

  const { app, script, post, store, logged, services } = await collector({}, { dir, db });
  const statuses = () =>
    Promise.all(["/livez", "/readyz", "/healthz"].map(async (path) => (await app.request(path)).status));
  const earlierDraw = batch("v", [{ ...selection("B"), w: [7500, 10_000] }]);
  expect([await statuses(), (await post(earlierDraw)).status]).toEqual([[200, 503, 503], 503]);
  expect(await script()).toContain("Variation");

  const json = { "content-type": "application/json" };
  const signedIn = await app.request("/session", {
    method: "POST",
    headers: json,
    body: JSON.stringify({ key: KEYS.admin }),
  });
  const headers = {
    cookie: signedIn.headers.get("set-cookie").split(";")[0],
    "x-waxwing-csrf": (await signedIn.json()).data.csrf,
  };
  const overview = async () =>
    (await (await app.request("/admin/default/overview", { headers })).json()).data;
  expect((await overview()).isDatabaseDown).toBe(true);
  await app.request("/admin/default/agents/agent/a-test", {
    method: "PATCH",
    headers,
    body: '{"status": "stopped"}',
  });
  expect(await script()).not.toContain("Variation");

  rmSync(dirname(db));
  renameSync(`${dirname(db)}-away`, dirname(db));
  expect((await post(earlierDraw)).status).toBe(200);
  expect(await store.totals({ dataset: "production" })).toMatchObject([{ split: "A:7500,B:2500" }]);
  await createJobs(services).records();
  expect((await store.states()).map(({ state }) => JSON.parse(state).status)).toEqual(["running", "stopped"]);
  expect((await overview()).isDatabaseDown).toBe(false);
  await expect.poll(statuses, { timeout: 5000 }).toEqual([200, 200, 200]);
  expect(logged.join()).not.toContain("new, empty database");
});

test("after .waxwing is deleted under a server, no event and no key is lost", async () => {
  const server = await collector({}, { db: "", keys: undefined });
  const [folder, jobs] = [join(server.dir, ".waxwing"), createJobs(server.services)];
  expect(server.logged.join()).toContain(`Made a new, empty database at ${folder}/waxwing.db`);
  const keys = readFileSync(join(folder, "keys.json"), "utf8");
  await crowd(server, "B", 30, 0);
  await jobs.files();
  rmSync(folder, { recursive: true });
  await crowd(server, "B", 12, 0);
  expect(await visitorsIn(join(folder, "waxwing.db"))).toBe(42);
  expect(server.logged.join()).toContain("waxwing.db was deleted while in use");
  await jobs.files();
  expect(readFileSync(join(folder, "keys.json"), "utf8")).toBe(keys);

  rmSync(join(folder, "keys.json"));
  rmSync(join(folder, "waxwing.db-wal"));
  await jobs.files();
  await server.close();
  expect([await visitorsIn(join(folder, "waxwing.db")), existsSync(join(folder, "keys.json"))]).toEqual([
    42,
    false,
  ]);
});

test("a database that another has replaced is saved beside it", async () => {
  const folder = join(tempFolder(), "data");
  const server = await collector({}, { db: join(folder, "test.db") });
  await crowd(server, "B", 30, 0);
  const other = await collector({}, { db: join(`${folder}-new`, "test.db") });
  await crowd(other, "B", 5, 0);
  await other.close();
  rmSync(folder, { recursive: true });
  renameSync(`${folder}-new`, folder);
  await crowd(server, "B", 1, 0);
  const rescued = join(
    folder,
    readdirSync(folder).find((name) => name.includes("rescued")),
  );
  expect([await visitorsIn(server.db), await visitorsIn(rescued)]).toEqual([6, 30]);
});

test.each(["while it runs", "before the first deletion"])(
  "a clock that jumps 500 days %s deletes nothing recent",
  async (when) => {
    const server = await collector();
    await crowd(server, "B", 10, 0);
    await crowd(server, "B", 1, 0, { daysAgo: 399 });
    await createJobs(server.services).records();
    if (when !== "while it runs") await server.store.setNote("expiry clock", "", 0);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 500 * DAY_MS });
    await createJobs(server.services).expiry();
    await expect.poll(() => server.logged.join()).toContain("Deleted 1 events");
    expect(server.logged.join()).toMatch(/The clock is 50[01] days ahead/);
  },
);

test("a damaged database of the project's own does not keep the script from being served", async () => {
  const dir = writeProject({
    agents: [agent(setText("h1", "Variation"))],
    files: { ".waxwing/waxwing.db": "junk ".repeat(999) },
  });
  const { script, logged } = await collector({}, { dir, db: "" });
  expect([await script(), logged.join()]).toEqual([
    expect.stringContaining("Variation"),
    expect.stringContaining("waxwing restore"),
  ]);
});
