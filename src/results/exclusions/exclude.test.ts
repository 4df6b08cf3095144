import { sql } from "kysely";
import { expect, test } from "vitest";
import { batch, collector, crowd, KEYS, selection, TWO_WEEKS } from "../../../test/collector.ts";
import { agent, EVEN } from "../../../test/projects.ts";
import { openDatabase } from "../store/open.ts";
import { readTime } from "./read-time.ts";

const SHOP = { goals: [{ code: "once" }, { code: "buy", limit: 5, value: { currency: "USD" } }] };
const resultOf = async (server) => (await server.report())["a-test"];
const checksOf = ({ health }) => health.map(({ check }) => check);

async function tie(settings) {
  const server = await collector(settings);
  for (const choice of ["A", "B"]) await crowd(server, choice, 1400, 70, TWO_WEEKS);
  // The tie arrived when it happened, and not in the minute of the test.
  const database = await openDatabase(server.db);
  const rows = await database.db.selectFrom("events").select("detail").distinct().execute();
  for (const { detail } of rows.filter((row) => row.detail.startsWith('["selection')))
    await sql`update events set detail = ${detail.replace(/\d+]$/, "0]")} where detail = ${detail}`.execute(
      database.db,
    );
  await sql`update hours set arrived = hour`.execute(database.db);
  await database.db.destroy();
  return server;
}

test.each([
  ["dated now", {}],
  ["dated over two weeks", TWO_WEEKS],
])("made-up visitors %s are flagged, found, taken out and put back", async (_, dating) => {
  const server = await tie();
  const before = await resultOf(server);
  const from = new Date().toISOString();
  await crowd(server, "B", 150, 150, dating);
  const thru = new Date().toISOString();
  const forged = await resultOf(server);
  expect([checksOf(before), checksOf(forged)]).toEqual([[], expect.arrayContaining(["burst"])]);
  expect(forged.verdict.sentence).toMatch(/Beware: 150 visitors came in the hour from .*, 150 of them in B/);
  expect((await server.admin("GET suspects/a-test")).data.minutes).toContainEqual(
    expect.objectContaining({ choices: { B: 150 } }),
  );

  const { data } = await server.admin("POST exclusions", { from, thru, arrived: true });
  expect([data.visitors, await resultOf(server)]).toEqual([150, before]);
  await server.admin(`DELETE exclusions/${data.exclusion.id}`);
  expect(await resultOf(server)).toEqual(forged);
});

test("a burst on both sides is flagged, and does not cast doubt on the verdict", async () => {
  const server = await tie();
  const even = Array.from({ length: 500 }, (_, index) =>
    ["A", "B"].map((c) => batch(`${c}${index}`, [{ ...selection(c), ts: Date.now() - 20 * 86_400_000 }])),
  ).flat();
  while (even.length) await server.post(even.splice(0, 500));
  const { health, verdict } = await resultOf(server);
  expect(health[0]).toMatchObject({
    check: "burst",
    message: expect.stringContaining("where a busy hour has 200"),
  });
  expect(verdict.sentence).not.toContain("Beware");
});

test.each([false, true])(
  "an order number sent as a value leaves no trace once excluded (some events expired: %s)",
  async (someExpired) => {
    const server = await collector(SHOP);
    const [gone] = await crowd(server, "B", 40, 20, { goal: { g: "buy", v: 50 } });
    await server.post(batch("slip", [selection("B"), { g: "buy", v: 987_654_321_123 }]));
    if (someExpired) await server.store.erase(gone);
    expect((await server.admin("GET suspects/a-test")).data.values[0]).toMatchObject({
      visitor: "slip",
      goal: "buy",
    });
    await server.admin("POST exclusions", { visitor: "slip", goal: "buy" });
    await server.post(batch("slip", [{ id: "again", g: "buy", v: 1e9 }]));
    expect(await server.store.totals({ dataset: "production" })).toMatchObject([
      { metric: "@visitors", visitors: 41 },
      { metric: "buy", visitors: 20, value: 1000, valueSquares: 50_000 },
    ]);
    expect(
      (await server.admin("GET exclusions", undefined, { authorization: `Bearer ${KEYS.read}` })).text,
    ).not.toContain("slip");
  },
);

test("an exclusion keeps expired and imported counts, other tests, and what arrives meanwhile", async () => {
  const server = await collector({
    agents: ["a-test", "a-other"].map((code) => agent([], {}, { code, choices: EVEN })),
  });
  await crowd(server, "A", 30, 10, { daysAgo: 9 });
  await server.store.expire(Date.now() - 5 * 86_400_000);
  await server.admin("POST sources/crm/import", "Date,Agent,Variation,Sels\n2026-03-18,a-test,A,400");
  await crowd(server, "B", 1200, 1200, { daysAgo: 3, goal: [{ a: "a-other", c: "A" }, { g: "once" }] });

  let [arrived, isDone] = [0, false];
  const from = new Date(Date.now() - 10 * 86_400_000).toISOString();
  const excluding = server
    .admin("POST exclusions", {
      from,
      thru: new Date(Date.now() - 86_400_000).toISOString(),
      agent: "a-test",
    })
    .finally(() => {
      isDone = true;
    });
  while (!isDone) {
    arrived += (await crowd(server, "A", 5, 0)).length;
    await crowd(server, "B", 5, 5, { daysAgo: 2 });
  }
  expect((await excluding).status).toBe(200);
  expect((await server.admin("POST recount")).data).toEqual({ visitors: 0 });
  expect(await server.report()).toMatchObject({
    "a-test": {
      choices: { A: { visitors: 30 + arrived, goals: { once: { count: 10 } } }, B: { visitors: 0 } },
    },
    "a-other": { choices: { A: { visitors: 1200, goals: { once: { count: 1200 } } } } },
  });
  expect((await server.choices("crm")).A.visitors).toBe(400);
});

test("errors count only for selected visitors, in whichever order they come, and can be excluded", async () => {
  const server = await collector();
  const error = { id: "error", a: "a-test", c: "B", err: "Oops" };
  await server.post(["stray", "late"].map((vid) => batch(vid, [error])));
  expect((await server.choices()).B).toMatchObject({ errors: 0, errorMessages: [{ count: 2 }] });
  await server.post(batch("late", [selection("B")]));
  expect((await server.choices()).B.errors).toBe(1);
  for (const visitor of ["stray", "late"]) await server.admin("POST exclusions", { visitor });
  expect((await server.choices()).B).toMatchObject({ visitors: 0, errors: 0, errorMessages: [] });
});

test("a recount takes back the errors that an earlier format counted for strangers", async () => {
  const server = await collector();
  const { db } = await openDatabase(server.db);
  await db
    .insertInto("events")
    .values({
      vid: "v",
      dataset: "production",
      id: "e",
      ts: Date.now(),
      detail: '["error","2026-03-18","a-test","B","Oops"]',
    })
    .execute();
  await sql`insert into daily values ('production', 'a-test', '2026-03-18', 'B', 'r', '', '', '@errors', 1, 1, 1, 1, 1)`.execute(
    db,
  );
  await db.destroy();
  expect((await server.choices()).B.errors).toBe(1);
  await server.admin("POST recount");
  expect((await server.choices()).B.errors).toBe(0);
});

test("a recount reads an amount again once its currency has a rate", async () => {
  const server = await collector(SHOP);
  await server.post(batch("v", [selection("B"), { g: "buy", v: 10, vc: "EUR" }]));
  await server.store.recount({ ...server.services.live.current.project.settings, rates: { EUR: 1.5 } });
  expect(await server.store.totals({ dataset: "production" })).toMatchObject([
    {},
    { metric: "buy", value: 15 },
  ]);
});

test("an exclusion that is unclear is refused with the cause", async () => {
  const { admin } = await collector();
  for (const [body, cause] of [
    [{ from: "2026-03-18" }, 'both "from" and "thru"'],
    [{ from: "03/04/2026", thru: "2026-04-05" }, '"from" must be a time such as'],
    [{ from: "2026-03-19", thru: "2026-03-18" }, "is after"],
    [{ visitor: "v", agent: "a-tset" }, 'Did you mean "a-test"'],
  ])
    expect(await admin("POST exclusions", body)).toMatchObject({
      status: 400,
      err: expect.stringContaining(cause),
    });
});

test.each([
  ["2026-03-29", "2026-03-28T23:00:00.000Z", "2026-03-29T21:59:59.999Z"],
  ["2026-07-01 9:05", "2026-07-01T07:05:00.000Z", "2026-07-01T07:05:59.999Z"],
  ["2026-10-25T02:30:10", "2026-10-25T00:30:10.000Z", "2026-10-25T01:30:10.999Z"],
  ["2026-07-01T09:05:00.250+01:00", "2026-07-01T08:05:00.250Z", "2026-07-01T08:05:00.250Z"],
])("%s in Berlin spans %s to %s", (text, ...ends) => {
  expect(
    ["from", "thru"].map((name) => new Date(readTime(name, text, "Europe/Berlin")).toISOString()),
  ).toEqual(ends);
});

test("goals that claim an earlier time are excluded by their arrival, also after a recount", async () => {
  const server = await collector();
  const from = new Date().toISOString();
  await crowd(server, "B", 10, 10, { daysAgo: 2 });
  await server.admin("POST recount");
  await server.admin("POST exclusions", {
    from,
    thru: new Date().toISOString(),
    arrived: true,
    goal: "once",
  });
  expect((await server.choices()).B).toMatchObject({ visitors: 10, goals: { once: { count: 0 } } });
});

test("among many exclusions, each covers its own visitor", async () => {
  const server = await collector();
  for (let index = 0; index < 30; index++) await server.store.addExclusion({ visitor: `v${index}` });
  await server.post(Array.from({ length: 300 }, (_, index) => batch(`v${index}`, [selection("B")])));
  expect((await server.choices()).B.visitors).toBe(270);
});
