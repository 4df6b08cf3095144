import { expect, test } from "vitest";
import { batch, collector, crowd, dayAgo, GOALS, selection, TWO_WEEKS } from "../../../test/collector.ts";
import { agent, EVEN, writeProject } from "../../../test/projects.ts";

const resultOf = async ({ report }, query) => (await report(query))["a-test"];

async function reweigh(server, ...weights) {
  const choices = weights.map((weight, index) => ({ code: "AB"[index], weight }));
  writeProject({ goals: GOALS, agents: [agent([], {}, { choices })] }, server.dir);
  await server.services.live.reload();
}

test("the verdict goes from too little data, through a number of visitors, to a winner", async () => {
  const server = await collector();
  await crowd(server, "A", 20, 0, TWO_WEEKS);
  await crowd(server, "B", 20, 12, TWO_WEEKS);
  expect(await resultOf(server)).toMatchObject({
    health: [{ check: "too-little-data" }],
    verdict: { outcome: "unknown" },
  });
  await crowd(server, "A", 480, 50, TWO_WEEKS);
  await crowd(server, "B", 480, 60, TWO_WEEKS);
  const early = await resultOf(server);
  expect(early.choices.B.goals.once.pValue).toBeLessThan(0.05);
  expect(early.verdict.sentence).toMatch(/^Not known yet: roughly [1-4],\d00 more visitors are needed\.$/);
  await crowd(server, "A", 1000, 100, TWO_WEEKS);
  await crowd(server, "B", 1000, 168, TWO_WEEKS);
  expect((await resultOf(server)).verdict).toMatchObject({
    outcome: "winner",
    choice: "B",
    sentence: expect.stringMatching(
      /^B is a winner: it beats A by 60\.0% \(between \d+\.\d% and \d+\.\d%\)\. Expect about \+\d+\.\d% once it is shipped\.$/,
    ),
  });
});

test("a loser is named, unless a health check fails first", async () => {
  const server = await collector({
    agents: [agent([], {}, { choices: [...EVEN, { code: "C", weight: 0 }] })],
  });
  await crowd(server, "A", 500, 150, TWO_WEEKS);
  await crowd(server, "B", 500, 50, TWO_WEEKS);
  expect((await resultOf(server)).verdict).toMatchObject({ outcome: "loser", choice: "A" });
  await crowd(server, "B", 40, 0, { error: "boom" });
  expect(await resultOf(server)).toMatchObject({
    health: [{ check: "errors", blocking: true }],
    verdict: { outcome: "untrusted" },
  });
  await crowd(server, "B", 400, 0);
  expect((await resultOf(server)).verdict.sentence).toContain("not split as the weights say");
});

test("changed weights give neither a winner nor an alarm, even while cached scripts use the old ones", async () => {
  const server = await collector();
  await reweigh(server, 9, 1);
  await crowd(server, "A", 900, 45);
  await crowd(server, "B", 100, 5);
  await reweigh(server, 1, 9);
  await crowd(server, "A", 100, 30);
  await crowd(server, "B", 900, 270);
  await crowd(server, "A", 180, 9, { event: { w: [9000, 10_000] } });
  await crowd(server, "B", 20, 1, { event: { w: [9000, 10_000] } });
  await crowd(server, "B", 100, 0, { event: { w: [] } });
  const result = await resultOf(server);
  expect(result.choices.B.goals.once.rate).toBeGreaterThan(3 * result.choices.A.goals.once.rate);
  expect(result).toMatchObject({
    srmP: 1,
    health: [{ check: "not-compared", blocking: false }],
    verdict: { outcome: "unknown" },
  });
  expect(result.choices.B.goals.once.lift).toBeCloseTo(0, 9);

  await crowd(server, "B", 1, 0, { event: { w: [1234, 10_000] } });
  const splits = new Set((await server.store.totals({ dataset: "production" })).map(({ split }) => split));
  expect([...splits].sort()).toEqual(["*", "A:1000,B:9000", "A:9000,B:1000"]);
});

test("reports narrow by day, trait, segment and policy, and a late goal goes to its selection's day", async () => {
  const server = await collector({ traits: { status: ["vip", "VIP", "v_p"] }, rules: [{ segment: "eu" }] });
  await server.post(batch("late", [{ ...selection("B"), ts: Date.now() - 3 * 86_400_000 }, { g: "once" }]));
  await crowd(server, "B", 2, 0, { traits: ["status:vip", "segment:eu"] });
  await crowd(server, "B", 4, 0, { traits: ["status:VIP"] });
  await crowd(server, "B", 8, 0, { event: { p: "f" } });
  const count = async (query) => {
    const { visitors, goals } = (await server.admin(`GET results/a-test?${query}`)).data.choices.B;
    return [visitors, goals.once.count];
  };
  expect(await count("")).toEqual([7, 1]);
  expect(await count(`from=${dayAgo(3)}&thru=${dayAgo(3)}`)).toEqual([1, 1]);
  expect(await count("from=today")).toEqual([6, 0]);
  expect(await count("traits=status:vip")).toEqual([2, 0]);
  expect(await count("traits=status:v_p")).toEqual([0, 0]);
  expect(await count("segment=eu&traits=status:vip")).toEqual([2, 0]);
  expect(await count("policy=fixed")).toEqual([8, 0]);
  expect(await server.admin("GET results?from=2026-02-30")).toMatchObject({
    status: 400,
    err: expect.stringContaining("not a date"),
  });
  expect((await server.admin("GET results?dataset=prodution")).err).toContain('Did you mean "production"');
});

test("days begin in the project's time zone", async () => {
  const { post, report } = await collector({ timezone: "Asia/Tokyo" });
  await post(batch("x", [{ ...selection("B"), ts: Date.parse(`${dayAgo(5)}T16:00Z`) }]));
  expect((await report({ from: dayAgo(4), thru: dayAgo(4) }))["a-test"].choices.B.visitors).toBe(1);
});

test("an adaptive agent learns per segment, holds a share back and keeps earlier visitors", async () => {
  const rules = [
    { conds: { eu: true }, segment: "eu" },
    { conds: { few: true }, segment: "few" },
  ];
  const server = await collector({ rules, agents: [{ code: "a-test", choices: EVEN, adaptive: true }] });
  const decide = async (inputs, name) => {
    const requests = Array.from({ length: 150 }, (_, index) =>
      server.admin(`POST /default/v3/agent-api?apikey=key&session=${name}${index}`, {
        commands: [{ a: "a-test" }],
        inputs,
      }),
    );
    return (await Promise.all(requests)).map(({ data }) => data.items[0]);
  };
  const learnedFor = (items) => [...new Set(items.filter(({ p }) => p === "a").map(({ c }) => c))].sort();
  const before = await decide({}, "early");
  expect(learnedFor(before)).toEqual(["A", "B"]);
  await crowd(server, "A", 1000, 50);
  await crowd(server, "B", 1000, 300);
  await crowd(server, "A", 250, 100, { traits: ["segment:eu"] });
  await crowd(server, "B", 250, 20, { traits: ["segment:eu"] });
  await crowd(server, "A", 10, 10, { traits: ["segment:few"] });
  expect((await server.admin("POST learn")).data["a-test"]).toEqual({
    "": { A: 0, B: 100 },
    "segment:eu": { A: 100, B: 0 },
  });

  const after = await decide({ few: true }, "few");
  expect(learnedFor(after)).toEqual(["B"]);
  expect(learnedFor(await decide({ eu: true }, "eu"))).toEqual(["A"]);
  expect(Math.abs(after.filter(({ p }) => p === "r").length - 30)).toBeLessThan(15);
  expect((await decide({}, "early")).map(({ c }) => c)).toEqual(before.map(({ c }) => c));
  expect((await resultOf(server)).health).toEqual([]);
});
