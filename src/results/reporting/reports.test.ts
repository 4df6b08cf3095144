import { expect, test } from "vitest";
import { collector, crowd, dayAgo } from "../../../test/collector.ts";
import { agent, EVEN } from "../../../test/projects.ts";

const RANGE = `${dayAgo(1)}/${dayAgo(0)}`;

/** Members prefer B, and the others A. */
async function withVisitors() {
  const server = await collector({
    traits: { status: ["vip", "new"], custom: ["night"] },
    agents: [agent([], {}, { choices: [...EVEN, { code: "C", name: "Third", weight: 0 }] })],
  });
  await crowd(server, "A", 100, 10, { traits: ["status:vip", "custom:night"], daysAgo: 1 });
  await crowd(server, "B", 100, 40, { traits: ["status:vip", "custom:night"], daysAgo: 1 });
  await crowd(server, "A", 200, 30, { traits: ["status:new"] });
  await crowd(server, "B", 200, 20, { traits: ["status:new"], goal: { g: "once" } });
  await crowd(server, "B", 10, 10, { goal: { g: "buy", v: 5 }, daysAgo: 5 });
  const get = (path, headers) => server.admin(`GET /default/a-test/report/${path}`, undefined, headers);
  return { ...server, get };
}

test("confidence has an item per day and choice, and agrees with the report", async () => {
  const { get, report } = await withVisitors();
  const { agent: code, dateFrom, data } = await get(`confidence/${RANGE}`);
  expect([code, dateFrom, data.items.length]).toEqual(["a-test", dayAgo(1), 6]);
  expect(data.items[1]).toMatchObject({
    owner: "default",
    point: "point-1",
    date: dayAgo(1),
    choice: "decision-1:B",
    seg: "(none)",
    count: 100,
    val: 40,
    vMean: 0.4,
    confidenceLevel: 5,
    signif: true,
  });
  // By hand: 0.3 / sqrt(0.24 / 99 + 0.09 / 99).
  expect(data.items[1].tScore).toBeCloseTo(5.196, 3);
  expect(data.items[1].bHi).toBeCloseTo(0.4 + 1.29 * Math.sqrt(0.24 / 99), 3);
  expect([data.bHi, data.items[0].signif]).toEqual([data.items[1].bHi, false]);
  expect(data.items[4].pValue).toBeGreaterThan(0.9);
  const { choices } = (await report({ from: dayAgo(1) }))["a-test"];
  expect(2 * data.totals[1].pValue).toBeCloseTo(choices.B.goals.once.pValue, 12);
  expect(data.totals[1].confidence).toBe(1 - data.totals[1].pValue);
});

test("confidence takes its options from the query or from headers", async () => {
  const { get } = await withVisitors();
  const headers = { "x-mpath-comparison-decision": "decision-1:B", "x-mpath-confidence-measure": "0.9" };
  const controlToday = async (query) => (await get(`confidence/today?${query}`, headers)).data.items[0];
  expect((await controlToday("")).pValue).toBeCloseTo(0.066, 3);
  expect([(await controlToday("")).signif, (await controlToday("use-bonferroni=false")).signif]).toEqual([
    false,
    true,
  ]);
  const totals = async (query) =>
    (await get(`confidence/${dayAgo(5)}/today?${query}`)).data.totals.filter(({ choice }) =>
      choice.endsWith("B"),
    );
  expect(await totals("features=status:vip")).toMatchObject([{ feature: "status:vip", count: 100 }]);
  expect((await totals("features=")).map(({ feature }) => feature)).toEqual([
    "(none)",
    "night",
    "status:new",
    "status:vip",
  ]);
  expect([
    (await totals("goal=buy"))[0].val,
    (await totals("goal=buy&ignore-goal-rewards=true"))[0].val,
  ]).toEqual([50, 10]);
  for (const bad of ["today?point=x", "today?confidence-measure=2", "2026-13-01", `today/${dayAgo(3)}`])
    expect((await get(`confidence/${bad}`)).status).toBe(400);
});

test("targeting-features and the scorecard say who responds to what", async () => {
  const { get } = await withVisitors();
  const { items } = (
    await get(
      `targeting-features/${RANGE}?feature-combinations=status:new+night&feature-combinations-top-n=1`,
    )
  ).data;
  expect(items.map(({ feature, decisions, isCombination }) => [feature, decisions, isCombination])).toEqual([
    ["night", 200, false],
    ["status:new", 400, false],
    ["status:vip", 200, false],
    ["status:new+night", 0, true],
    ["night+status:vip", 200, true],
  ]);
  expect(items[2]).toMatchObject({ percentTraffic: 1 / 3, averageResponseValue: 0.25, stabilityLevel: 4 });
  expect(items[2].decisionValue).toBeCloseTo(0.05, 9);

  const [a, b, c] = (await get(`decision-scorecard/${RANGE}`)).data.choices;
  expect(a).toMatchObject({
    features: [{ feature: "status:new", value: 0.15 }],
    overall: { decisions: 300, percent: 2 / 3 },
  });
  expect(b.features.map(({ feature }) => feature)).toEqual(["night", "status:vip", "night+status:vip"]);
  expect(b.features[0].stability).toBeGreaterThan(99);
  expect(c).toMatchObject({
    choice: "decision-1:C",
    labelText: "Third",
    features: [],
    overall: { decisions: 0 },
  });
});

test("learning accumulates; status and system-usage count", async () => {
  const { get, admin, app } = await withVisitors();
  const learned = (await get(`learning/${RANGE}`)).data.filter(
    ({ feature, choice }) => feature === "(none)" && choice.endsWith("B"),
  );
  expect(learned).toMatchObject([
    { date: dayAgo(1), count: 110, val: 40 / 110 },
    { date: dayAgo(0), count: 310, val: 60 / 310 },
  ]);

  const status = (await admin("GET /default/report/status?codes=a-test&days=2")).data["a-test"];
  expect(status).toMatchObject({
    trends: { sessionCount: [200, 400], goalCount: [50, 50] },
    today: { date: Date.parse(dayAgo(0)) / 1000 },
    totals: { sessions: { count: 600 } },
  });
  expect(status.dates[0].liftOverDefault).toBeCloseTo(150, 9);
  expect((await admin("GET /default/-/report/system-usage/today")).data).toEqual([
    {
      sessions: 400,
      sessionsFromAgents: 1,
      calls: { decisions: 610, goals: 110, expires: 0, webactions: 5, other: 3 },
    },
  ]);

  const statusWith = async (key) =>
    (await app.request("/default/report/status", { headers: { "x-mpath-apikey": key } })).status;
  expect([await statusWith("read-key"), await statusWith("key"), await statusWith("")]).toEqual([
    200, 401, 401,
  ]);
  expect((await admin("GET /default/nobody/report/confidence/today")).status).toBe(404);
});
