import { afterEach, expect, test, vi } from "vitest";
import { collector } from "../../test/collector.ts";
import { writeProject } from "../../test/projects.ts";
import { RUNTIME_PROJECT } from "../../test/runtime-project.ts";
import { createClient } from "./client.ts";

afterEach(() => vi.unstubAllGlobals());

const url = "http://collector.test";

test("events are batched, survive an outage and count once; definitions refresh and keep the last good", async () => {
  const [first, second] = [
    await collector(RUNTIME_PROJECT),
    await collector({ agents: [{ code: "a-new", choices: [{ code: "N" }] }] }),
  ];
  let answer = (...request) => first.app.request(...request);
  const fetch = vi.fn((...request) => answer(...request));
  vi.stubGlobal("fetch", fetch);
  await expect(createClient({ url, apiKey: "wrong" })).rejects.toThrow("401");
  const client = await createClient({ url, apiKey: "key", flushMs: 60_000 });

  fetch.mockClear();
  for (let index = 0; index < 600; index++)
    client.exec(
      [
        { a: "a-test", c: ["B"] },
        { g: "once", to: ["a-test"] },
      ],
      { vid: `v${index}` },
    );
  expect(fetch).not.toHaveBeenCalled();
  // Stored, but the answer is lost.
  answer = async (...request) => (await first.app.request(...request)) && new Response("", { status: 503 });
  await expect(client.flush()).rejects.toThrow("503");
  await expect(client.refresh()).rejects.toThrow("503");
  expect(client.exec([{ a: "a-test" }], { vid: "v0" }).items).toMatchObject([{ c: "B", p: "s" }]);

  answer = (...request) => first.app.request(...request);
  fetch.mockClear();
  await client.close();
  expect(fetch).toHaveBeenCalledTimes(3);
  expect((await first.choices()).B).toMatchObject({ visitors: 600, goals: { once: { count: 600 } } });

  answer = (...request) => second.app.request(...request);
  await client.refresh();
  expect(client.exec([{ a: "a-new" }], { vid: "v0", DNT: true }).sels).toEqual({ "a-new": "N" });
});

test("an asynchronous sticky store gives one selection, and the callback hears it once", async () => {
  const stored = new Map();
  const heard = [];
  const stickyStore = {
    get: async (key) => stored.get(key),
    set: async (key, seen) => stored.set(key, seen),
  };
  const client = await createClient({
    project: writeProject(RUNTIME_PROJECT),
    endpoint: false,
    stickyStore,
    onSelection: (selection) => heard.push(selection),
  });
  const results = await Promise.all([1, 2, 3].map(() => client.execAsync([{ a: "a-b" }], { session: "s" })));
  expect(results.map(({ items }) => items[0].p)).toEqual(["r", "s", "s"]);
  expect(heard).toEqual([{ vid: "s", agent: "a-b", choice: "B", policy: "r" }]);
  expect(() => client.exec([], { session: "s" })).toThrow("execAsync");
});

test("a namespace excludes, and a hash attribute keeps a company together", async () => {
  const client = await createClient(writeProject(RUNTIME_PROJECT), { endpoint: false });
  const byCompany = new Map();
  for (let index = 0; index < 2000; index++) {
    const company = index % 20;
    const { items } = client.exec([{ a: "a-left" }, { a: "a-right" }, { a: "a-company" }], {
      vid: `v${index}`,
      inputs: { company },
    });
    expect([items[0].p, items[1].p].sort()).toEqual(["r", "x"]);
    expect(items[2].c).toBe(byCompany.get(company) ?? items[2].c);
    byCompany.set(company, items[2].c);
  }
  expect(new Set(byCompany.values()).size).toBe(3);
});
