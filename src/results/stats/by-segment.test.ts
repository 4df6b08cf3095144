import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { batch, collector, crowd, emptyDatabase, selection } from "../../../test/collector.ts";
import { USER_AGENTS } from "../../../test/user-agents.ts";
import { copyDatabase } from "../store/copy.ts";
import { openDatabase } from "../store/open.ts";

const from = (server, device) => ({
  post: (body) => server.post(body, { "user-agent": USER_AGENTS[device] }),
});

async function shop(settings) {
  const server = await collector(settings);
  await crowd(from(server, "phone"), "B", 1, 1, { visit: "search new", traits: ["device:tablet"] });
  await crowd(from(server, "phone"), "B", 2, 1, { visit: "social returning" });
  await crowd(from(server, "tablet"), "B", 4, 0, { visit: "search returning" });
  await crowd(from(server, "desktop"), "A", 8, 2, { visit: "direct new" });
  await crowd(server, "B", 16, 0);
  return server;
}

async function countsOfB({ admin }, query) {
  const { visitors, goals } = (await admin(`GET results/a-test?${query}`)).data.choices.B;
  return [visitors, goals.once.count];
}

test("results narrow by automatic segments, which are apart from a trait of the same name", async () => {
  const server = await shop({ traits: { device: ["tablet"] } });
  expect(await countsOfB(server, "")).toEqual([23, 2]);
  expect(await countsOfB(server, "device=phone")).toEqual([3, 2]);
  expect(await countsOfB(server, "device=mobile")).toEqual([3, 2]);
  expect(await countsOfB(server, "device=tablet")).toEqual([4, 0]);
  expect(await countsOfB(server, "traits=device:tablet")).toEqual([1, 1]);
  expect(await countsOfB(server, "traits=device:tablet&device=tablet")).toEqual([0, 0]);
  expect(await countsOfB(server, "source=search&visitor=returning")).toEqual([4, 0]);
  expect((await server.admin("GET results?device=phon")).err).toContain('Did you mean "phone"');
  const { data } = await server.admin("GET /default/report/status?source=search");
  expect(data["a-test"].totals.sessions.count).toBe(5);
});

test("results are split only when asked, and say how many visitors are in no segment", async () => {
  const { admin } = await shop();
  expect((await admin("GET results/a-test")).data).not.toHaveProperty("bySegment");
  const { bySegment } = (await admin("GET results?by=device,visitor")).data.agents["a-test"];
  const brief = ({ segment, choices: { A, B } }) => `${segment} ${A.visitors} ${B.visitors} ${B.converted}`;
  expect(bySegment.map(({ by, segments, unknown }) => [by, segments.map(brief), unknown])).toEqual([
    ["device", ["desktop 8 0 0", "phone 0 3 2", "tablet 0 4 0"], 16],
    ["visitor", ["new 8 1 1", "returning 0 6 1"], 16],
  ]);
  expect((await admin("GET results?by=browser")).status).toBe(400);
});

test("goals and errors go to the segments of the first selection, whenever that arrives", async () => {
  const server = await collector();
  const later = [selection("B"), { g: "once" }, { a: "a-test", c: "B", err: "boom" }];
  await from(server, "desktop").post(batch("v", later, { visit: "direct returning" }));
  const first = { ...selection("B"), id: "first", ts: Date.now() - 5000 };
  await from(server, "phone").post(batch("v", [first], { visit: "search new" }));
  expect(await countsOfB(server, "device=phone&source=search&visitor=new")).toEqual([1, 1]);
  expect(await countsOfB(server, "device=desktop")).toEqual([0, 0]);
  expect((await server.report({ segments: { device: "phone" } }))["a-test"].choices.B.errors).toBe(1);
});

test("segments change no answer that does not ask for them", async () => {
  const [plain, segmented] = [await collector(), await shop()];
  await crowd(plain, "B", 23, 2);
  await crowd(plain, "A", 8, 2);
  const reports = ["targeting-features", "decision-scorecard", "learning"];
  const paths = [...reports.map((name) => `a-test/report/${name}/today`), "export/aggregates"];
  for (const path of paths) {
    const answer = await segmented.admin(`GET /default/${path}`);
    expect(answer).toMatchObject({ status: 200, text: (await plain.admin(`GET /default/${path}`)).text });
  }
});

test("a copy of the database has the segments, and no user agent", async () => {
  const server = await shop();
  const db = await emptyDatabase();
  const [source, target] = [await openDatabase(server.db), await openDatabase(db)];
  onTestFinished(() => Promise.all([source.db.destroy(), target.db.destroy()]));
  await copyDatabase(source, target);
  expect(await countsOfB(await collector({}, { db }), "device=phone")).toEqual([3, 2]);
  const events = JSON.stringify(await target.db.selectFrom("events").selectAll().execute());
  expect(events).toContain("phone");
  expect(events).not.toMatch(/Mozilla|iPhone/);
});

test("a database of the first format gains segments, and keeps its counts", async () => {
  const old = await collector();
  await old.post(batch("old", [selection("B")]));
  const database = await openDatabase(old.db);
  for (const table of ["segments", "late", "states", "held", "exclusions", "hours", "staged"])
    await sql`drop table ${sql.table(table)}`.execute(database.db);
  await sql`delete from migrations where version > 1`.execute(database.db);
  await database.db.destroy();

  const server = await collector({}, { db: old.db });
  await from(server, "phone").post(batch("old", [{ g: "once", id: "goal" }], { visit: "search returning" }));
  await crowd(from(server, "phone"), "B", 2, 0, { visit: "search new" });
  expect(await countsOfB(server, "")).toEqual([3, 1]);
  expect(await countsOfB(server, "device=phone")).toEqual([2, 0]);
});
