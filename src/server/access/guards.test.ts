import { expect, test } from "vitest";
import { batch, collector, KEYS, selection } from "../../../test/collector.ts";
import { ALWAYS_B } from "../../../test/projects.ts";
import { createClient } from "../../client/client.ts";

const LONG_KEYS = { api: "a".repeat(30), admin: "b".repeat(30), read: "c".repeat(30) };
const visitors = (count) =>
  Array.from({ length: count }, (_, index) => batch(`v${count}-${index}`, [selection("B")]));
const asking =
  ({ admin }) =>
  async (key) =>
    (await admin("GET goals", undefined, { authorization: `Bearer ${key}` })).status;

test("a limit by events stops a crowd in one request, and every refusal is in the metrics", async () => {
  const { post, admin, choices } = await collector(
    {},
    { eventLimit: 10, rateLimit: 4, allowOrigin: ["https://shop.example"] },
  );
  const statuses = [];
  for (const count of [100, 8, 3, 2, 0]) statuses.push((await post(visitors(count))).status);
  await post(visitors(1), { origin: "https://copy.example" });
  expect([statuses, (await choices()).B.visitors]).toEqual([[429, 200, 429, 200, 429], 10]);
  const { text } = await admin("GET /metrics");
  expect(text).toContain('waxwing_request_seconds_count{route="events",status="429"} 3');
  expect(text).toContain('waxwing_request_seconds_count{route="events",status="403"} 1');
});

test.each([
  [true, { endpoint: "https://ab.example.com/events" }, {}],
  [true, {}, { trustProxy: 1, rateLimit: 600 }],
  [false, {}, { trustProxy: 1, eventLimit: 600 }],
  [false, { endpoint: "http://localhost:4700/events" }, {}],
])("a start warns of an open collector (%s) with %j and %j", async (warns, settings, options) => {
  const { logged } = await collector(settings, { ...options, keys: LONG_KEYS });
  expect([logged.join().includes("--event-limit"), logged.join().includes("guessed")]).toEqual([
    warns,
    false,
  ]);
});

test("guesses are logged and refused, while an outdated key and a long right one lock nobody out", async () => {
  const server = await collector({}, { keys: LONG_KEYS });
  const ask = asking(server);
  for (let count = 0; count < 20; count++) expect(await ask("outdated".repeat(4))).toBe(401);
  const statuses = [];
  for (let count = 0; count < 11; count++) statuses.push(await ask(`guess${count}`.repeat(4)));
  expect([statuses.slice(-3), await ask(LONG_KEYS.admin)]).toEqual([[401, 429, 429], 200]);
  expect(server.logged.filter((line) => line.includes("wrong key"))).toHaveLength(11);
  expect(server.logged.join()).not.toMatch(/guess\d|outdated/);
});

test("a short key is warned of, and cannot be found by trying many at once", async () => {
  const server = await collector();
  expect(server.logged.join()).toContain("WAXWING_ADMIN_KEY is short");
  const ask = asking(server);
  for (let count = 0; count < 10; count++) await ask(`guess${count}`);
  // Most are turned away without being compared, so even the right key is.
  const statuses = await Promise.all(Array(60).fill(KEYS.admin).map(ask));
  expect(statuses.filter((status) => status === 429).length).toBeGreaterThan(30);
  expect(await ask(KEYS.admin)).toBe(200);
});

test("no cache may keep the session's answer", async () => {
  expect((await (await collector()).app.request("/session")).headers.get("cache-control")).toBe("no-store");
});

test("a Node client splits a request that is larger than the limit", async () => {
  const server = await collector({ agents: [{ code: "a-test", choices: ALWAYS_B }] }, { eventLimit: 10 });
  const client = await createClient({ url: server.url, apiKey: KEYS.api, flushMs: 60_000, refreshMs: 0 });
  for (let index = 0; index < 15; index++) client.exec([{ a: "a-test" }], { vid: `v${index}` });
  await expect(client.close()).rejects.toThrow("429");
  expect((await server.choices()).B.visitors).toBe(8);
});
