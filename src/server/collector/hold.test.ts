import { afterEach, expect, test, vi } from "vitest";
import { batch, collector, GOALS, selection } from "../../../test/collector.ts";
import { agent, EVEN, writeProject } from "../../../test/projects.ts";

afterEach(() => vi.useRealTimers());

const NEWER = {
  goals: [...GOALS, { code: "new" }],
  agents: [
    agent([], {}, { choices: [{ code: "A", weight: 2 }, { code: "B" }, { code: "C" }] }),
    agent([], {}, { code: "a-new", choices: EVEN }),
  ],
};
const NEW = { a: "a-new", c: "B" };

async function sendAhead({ post }) {
  const bodies = [
    batch("named", [NEW, { g: "once", sels: { "a-new": "B" } }]),
    batch("listed", [NEW, { g: "new", to: ["a-new"] }]),
    batch("apart", [NEW]),
    batch("apart", [{ id: "later", ts: Date.now(), g: "once" }]),
    batch("weighted", [{ ...selection("B"), w: [5000, 7500, 10_000] }, { g: "once" }]),
    batch("third", [{ ...selection("C"), w: [5000, 7500, 10_000] }]),
  ];
  for (const body of [...bodies, ...bodies]) expect((await post(body)).status).toBe(200);
}

async function expectAllCounted({ store, services }) {
  await services.hold.settle();
  const rows = (await store.totals({ dataset: "production" })).filter(({ count }) => count);
  expect(
    rows.map(({ agent, choice, split, metric, count }) => `${agent} ${choice} ${split} ${metric} ${count}`),
  ).toEqual([
    "a-new B A:5000,B:5000 @visitors 3",
    "a-new B A:5000,B:5000 new 1",
    "a-new B A:5000,B:5000 once 2",
    "a-test B A:5000,B:2500,C:2500 @visitors 1",
    "a-test B A:5000,B:2500,C:2500 once 1",
    "a-test C A:5000,B:2500,C:2500 @visitors 1",
  ]);
  expect(await store.heldGroups()).toEqual([]);
}

test("events that come before their definitions are counted when a checkout brings those", async () => {
  const server = await collector();
  await sendAhead(server);
  writeProject(NEWER, server.dir);
  await server.services.live.reload();
  await expectAllCounted(server);
});

test("in a rolling deploy, the new copy counts what the old one was sent", async () => {
  const old = await collector();
  await sendAhead(old);
  await old.close();
  await expectAllCounted(await collector(NEWER, { db: old.db }));
});

test("what waits in vain is refused in the log, and an erased visitor waits no longer", async () => {
  const { post, services, logged, store } = await collector();
  expect((await post(batch("v", [{ g: "typo" }, { g: "typo" }]))).headers.get("waxwing-held")).toBe("2");
  await post(batch("erased", [{ g: "typo" }]));
  await store.erase("erased");
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 2 * 3_600_000 });
  await services.hold.settle();
  await expect.poll(() => logged.join()).toContain("2 events waited an hour for the unknown goal typo");
  expect(await store.heldGroups()).toEqual([]);
});

test("a flood for one unknown code is cut off, and leaves room for another", async () => {
  const { post, logged } = await collector();
  const held = async (vid, event) => (await post(batch(vid, [event]))).headers.get("waxwing-held");
  const answers = [];
  for (let index = 0; index < 25; index++)
    answers.push(await held(`v${index}`, { g: "typo", amount: "x".repeat(200_000) }));
  expect([answers[0], answers.at(-1), await held("v", NEW)]).toEqual(["1", null, "1"]);
  expect(logged.join()).toContain("No room to hold more events for the unknown goal typo");
});
