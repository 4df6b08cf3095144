import fc from "fast-check";
import { expect, test } from "vitest";
import { batch, collector, selection } from "../../../test/collector.ts";
import { RUNTIME_PROJECT } from "../../../test/runtime-project.ts";

async function runtime(settings = RUNTIME_PROJECT) {
  const server = await collector(settings);
  const send = async (body, query = "session=s", headers = {}) =>
    (
      await server.app.request(`/default/v3/agent-api/target?apikey=key&${query}`, {
        method: "POST",
        headers,
        body: body instanceof Buffer || typeof body === "string" ? body : JSON.stringify(body),
      })
    ).json();
  const run = async (commands, query, inputs, headers) =>
    (await send({ commands, inputs }, query, headers)).data;
  return { ...server, send, run };
}

const brief = ({ items }) =>
  items.map((item) =>
    item.a ? `${item.c} ${item.p} ${item.s}` : item.rs.map(({ a, v }) => `${a}=${v}`).join(),
  );

test("the answer has the documented shape, and a repeat is sticky", async () => {
  const { send } = await runtime();
  expect(
    await send(
      { commands: [{ a: "a-b" }, { a: "unknown" }, { a: "a-b" }, { g: "once", v: 1, to: ["a-b"] }] },
      "session=s&traits=status:vip,cust/status:new,no:such",
    ),
  ).toEqual({
    status: 200,
    data: {
      items: [
        { a: "a-b", c: "B", p: "r", s: "ok", md: { label: "b" } },
        { a: "a-b", c: "B", p: "s", s: "ok", md: { label: "b" } },
        { g: "once", rs: [{ a: "a-b", v: 1 }] },
      ],
      sels: { "a-b": "B" },
      traits: ["cust/status:vip", "cust/status:new", "cust/seen:b"],
    },
  });
});

test("each policy", async () => {
  const { run, store } = await runtime();
  expect(
    brief(await run([{ a: "a-paused" }, { a: "a-rich" }, { a: "a-draft" }, { a: "a-company" }])),
  ).toEqual(["B p ok", "A x ok", "A x ok", "A x ok"]);
  expect(brief(await run([{ a: "a-b" }], "session=s&ua=Googlebot/2.1"))).toEqual(["A b ok"]);
  expect(brief(await run([{ a: "a-b" }, { g: "buy" }], undefined, {}, { dnt: "1" }))).toEqual([
    "A x ok",
    "a-test=0,a-b=0",
  ]);
  expect(await store.totals({ dataset: "production" })).toEqual([]);
  expect(brief(await run([{ a: "a-draft" }], "session=s&qa=true"))).toEqual(["B r ok"]);
  expect(
    brief(await run([{ a: "a-b" }], undefined, { employee: 7 }, { "user-agent": "Apache-HttpClient/4.5" })),
  ).toEqual(["C f ok"]);
  expect(await store.totals({ dataset: "production" })).toMatchObject([{ choice: "C", policy: "f" }]);
});

test("a provisional selection earns nothing until it is confirmed", async () => {
  const { run, choices } = await runtime();
  const ask = async (s) =>
    brief(
      await run([
        { a: "a-test", c: ["B"], s },
        { g: "once", to: ["a-test"] },
      ]),
    );
  expect(await ask("p")).toEqual(["B r p", "a-test=0"]);
  expect(await ask()).toEqual(["B s p", "a-test=0"]);
  expect((await choices()).B.visitors).toBe(0);
  expect(await ask("ok")).toEqual(["B s ok", "a-test=1"]);
  expect((await choices()).B).toMatchObject({ visitors: 1, goals: { once: { count: 1 } } });
});

test("rewards are converted, ranged and limited, also for a selection that a page made", async () => {
  const { run, post, choices } = await runtime();
  await post(batch("s", [selection("B")]));
  const buys = [{ v: 101 }, { v: "20.000000", vc: "cad" }, { v: 5, vc: "USD" }, { v: 5 }].map((fields) => ({
    g: "buy",
    to: ["a-test"],
    ...fields,
  }));
  expect(brief(await run(buys))).toEqual(["a-test=0", "a-test=15", "a-test=5", "a-test=0"]);
  expect((await choices()).B.goals.buy).toMatchObject({ count: 2, value: 20 });
});

test("concurrent requests give one selection and respect the limit", async () => {
  const { run, choices } = await runtime();
  const answers = (
    await Promise.all(
      Array.from({ length: 30 }, () =>
        run([
          { a: "a-test", x: ["A"] },
          { g: "buy", v: 3, to: ["a-test"] },
        ]),
      ),
    )
  ).flatMap(brief);
  expect([
    answers.filter((item) => item === "B r ok").length,
    answers.filter((item) => item === "a-test=3").length,
  ]).toEqual([1, 2]);
  expect((await choices()).B).toMatchObject({ visitors: 1, goals: { buy: { count: 2 } } });
});

test("lists, rules, segments, flowlets and the log", async () => {
  const { run } = await runtime();
  const [list] = (await run([{ a: "a-list", n: 3, x: ["A"] }])).items;
  expect([list.c.toSorted(), list.md]).toEqual([
    ["B", "C", "D"],
    { B: { label: "b" }, C: { label: "c" }, D: { label: "d" } },
  ]);
  expect(
    await run([{ a: "a-rich" }], "session=t&@total=150", {}, { "x-mpath-features": "status:vip" }),
  ).toMatchObject({
    sels: { "a-rich": "B" },
    segment: "big",
    traits: ["cust/status:vip", "cust/spend:high"],
  });
  expect((await run([], "session=t", { total: 150 }, { "x-mpath-segment": "mine" })).segment).toBe("mine");
  expect(brief(await run([{ t: "checkout" }], "session=u", { paid: "false" }))).toEqual(["B r ok"]);
  expect(brief(await run([{ t: "checkout" }], "session=u", { paid: "true" }))).toEqual(["B s ok", "a-b=1"]);
  expect((await run([{ a: "a-rich" }], "session=u&debug=true")).log).toEqual([
    expect.stringContaining("excluded by the conditions"),
  ]);
});

test("fixed visitors stay out of the comparison", async () => {
  const { run, choices } = await runtime({
    goals: [{ code: "once" }],
    agents: [
      { code: "a-test", choices: [{ code: "A" }, { code: "B" }], fixed: [{ conds: [], choice: "B" }] },
    ],
  });
  await run([{ a: "a-test" }, { g: "once" }]);
  expect((await choices()).B).toMatchObject({ fixed: 1, visitors: 0, goals: { once: { count: 0 } } });
});

/** A MaxMind database in which the upper half of IPv4 is in São Paulo, Brazil. */
function locationDatabase() {
  const encode = (value) =>
    typeof value === "number"
      ? [0xa1, value]
      : typeof value === "string"
        ? [0x40 + Buffer.byteLength(value), ...Buffer.from(value)]
        : [0xe0 + Object.keys(value).length, ...Object.entries(value).flat().flatMap(encode)];
  const record = encode({ country: { iso_code: "BR" }, city: { names: { en: "São Paulo" } } });
  const metadata = encode({
    node_count: 1,
    record_size: 24,
    ip_version: 4,
    binary_format_major_version: 2,
    build_epoch: 1,
  });
  return Buffer.from([
    0,
    0,
    1,
    0,
    0,
    17,
    ...Array(16).fill(0),
    ...record,
    0xab,
    0xcd,
    0xef,
    ...Buffer.from("MaxMind.com"),
    ...metadata,
  ]);
}

test("location comes from inputs, a trusted proxy or a database, and Latin-1 bodies are read", async () => {
  const agents = [
    { code: "a", choices: [{ code: "A" }], conds: { type: "location", value: "BR||SAOPAULO" } },
  ];
  const proxied = { "cf-connecting-ip": "203.0.113.9" };
  const trusting = await runtime({
    agents,
    geo: { proxy: "cloudflare", database: "geo.mmdb" },
    files: { "geo.mmdb": locationDatabase() },
  });
  const wary = await runtime({ agents, geo: { inputs: true } });
  const answers = [
    await trusting.run([{ a: "a" }], "session=1", {}, proxied),
    await trusting.run([{ a: "a" }], "session=2&ip=198.51.100.1"),
    await trusting.run([{ a: "a" }], "session=3&ip=10.0.0.1", {}, proxied),
    await wary.run([{ a: "a" }], "session=4", {}, { "cf-ipcountry": "BR", "cf-ipcity": "Sao Paulo" }),
    (
      await wary.send(
        Buffer.from(
          JSON.stringify({ commands: [{ a: "a" }], inputs: { country: "BR", city: "São Paulo" } }),
          "latin1",
        ),
      )
    ).data,
  ];
  expect(answers.map(({ items }) => items[0].p)).toEqual(["r", "r", "x", "x", "r"]);
});

test("bad requests name the cause and store nothing", async () => {
  const { send, store, app } = await runtime();
  const after = (command) => ({ commands: [{ a: "a-b" }, command] });
  for (const [cause, body, query] of [
    ["not valid JSON", "{"],
    ['"commands" must be a list', {}],
    ["at most 100", { commands: Array(101).fill({ a: "a-b" }) }],
    ['commands[1] needs one of "a"', after(null)],
    ["commands[1] has a code", after({ a: "has space" })],
    ['"v"', after({ g: "buy", v: "lots" })],
    ["leave no choice", after({ a: "a-test", x: ["A", "B"] })],
    ["no rate for EUR", after({ g: "buy", v: 1, vc: "EUR" })],
    ['"session" is missing', after({ a: "a-b" }), ""],
    ['"session" must be', after({ a: "a-b" }), "session=a:b"],
    ['"timezone"', after({ a: "a-b" }), "session=s&timezone=Mars"],
    ["nest deeper", `{"commands": [], "inputs": {"a": ${"[".repeat(50)}${"]".repeat(50)}}}`],
  ]) {
    expect(await send(body, query)).toEqual({ status: 400, err: expect.stringContaining(cause) });
  }
  expect(await store.totals({ dataset: "production" })).toEqual([]);
  const statusOf = async (path, headers) => (await app.request(path, { headers })).status;
  expect([
    await statusOf("/default/v3/definitions"),
    await statusOf("/default/v3/definitions?apikey=no"),
    await statusOf("/other/v3/definitions?apikey=key"),
  ]).toEqual([401, 401, 404]);
  for (const name of ["x-conductrics-apikey", "x-mpath-apikey"])
    expect(await statusOf("/default/v3/definitions", { [name]: "key" })).toBe(200);
});

test("no request crashes the route", async () => {
  const { send } = await runtime();
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom("a-b", "a-company", "a-list", "buy", "checkout", "constructor", "p", ["B"], 2, {
      toString: 1,
    }),
  );
  const fields = (keys) => fc.dictionary(fc.constantFrom(...keys.split(" ")), junk, { maxKeys: 3 });
  const body = fc.tuple(
    fc.array(fields("a a a g t c x n s v vc to"), { maxLength: 2 }),
    fields("company total employee ip __proto__"),
    fields("traits ua loc vid segment timezone qa"),
  );
  await fc.assert(
    fc.asyncProperty(body, async ([commands, inputs, options]) =>
      [200, 400].includes(
        (await send({ commands: [{ a: "a-company" }, ...commands], inputs, ...options })).status,
      ),
    ),
    { seed: 1, numRuns: 1500 },
  );
});
