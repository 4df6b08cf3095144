import fc from "fast-check";
import { expect, test } from "vitest";
import { batch, collector, selection } from "../../test/collector.ts";

const sels = { "a-test": "B" };

test("the script is compressed and revalidated", async () => {
  const { app } = await collector();
  const first = await app.request("/waxwing.js", { headers: { "accept-encoding": "gzip, br" } });
  const plain = await app.request("/waxwing.js", { headers: { "accept-encoding": "br;q=0" } });
  expect([first, plain].map(({ headers }) => headers.get("content-encoding"))).toEqual(["br", null]);
  const script = await plain.text();
  expect(script).toContain("a-test");
  expect(await first.text()).toBe(script);
  expect(
    (await app.request("/waxwing.js", { headers: { "if-none-match": first.headers.get("etag") } })).status,
  ).toBe(304);
  expect((await app.request("/healthz")).status).toBe(200);
});

test("limits, ranges and squares follow each visitor's total", async () => {
  const { post, choices, store } = await collector();
  const goals = [200, 10, 20, 30, 40].map((v) => ({ g: "buy", v, sels }));
  await post([
    batch("one", [selection("B"), ...goals, { g: "once", v: 7, sels }, { g: "once", sels }]),
    batch("two", [selection("B")]),
  ]);
  expect((await choices()).B).toMatchObject({
    visitors: 2,
    goals: { buy: { count: 3, converted: 1, value: 60, mean: 30, rate: 0.5 }, once: { count: 1, value: 1 } },
  });
  expect(await store.totals({ dataset: "production" })).toContainEqual(
    expect.objectContaining({ metric: "buy", valueSquares: 3600, countSquares: 9 }),
  );
});

test("without sels, only a goal after the selection counts", async () => {
  const { post, choices } = await collector();
  await post([
    batch("early", [{ g: "once" }, selection("B")]),
    batch("late", [selection("B"), { g: "once" }]),
    batch("never", [{ g: "once", sels }]),
  ]);
  expect((await choices()).B).toMatchObject({ visitors: 2, goals: { once: { count: 1 } } });
});

test("to credits an earlier selection from elsewhere, but not one made at the same time", async () => {
  const { post, choices } = await collector();
  const ts = Date.now();
  const pair = (vid, gap) =>
    batch(vid, [
      { ...selection("B"), ts },
      { g: "once", to: ["a-test"], ts: ts + gap },
    ]);
  await post([pair("tie", 0), pair("later", 1)]);
  expect((await choices()).B).toMatchObject({ visitors: 2, goals: { once: { count: 1 } } });
});

test("a wrong clock is corrected by sent", async () => {
  const { post, choices } = await collector();
  const slow = Date.now() - 86_400_000;
  await post([
    batch("one", [selection("B")]),
    batch("one", [{ id: "goal", g: "once", ts: slow }], { sent: slow }),
  ]);
  expect((await choices()).B.goals.once.count).toBe(1);
});

test("QA visitors, errors and visitors in two variations are kept apart", async () => {
  const { post, choices } = await collector();
  await post([
    batch("qa", [selection("B")], { qa: true }),
    batch("both", [selection("A"), selection("B"), { a: "a-test", c: "A", err: "bad\u001b[2J" }]),
  ]);
  expect(await choices()).toMatchObject({
    A: { visitors: 1, mixed: 1, errors: 1, errorMessages: [{ message: "bad [2J", count: 1 }] },
    B: { visitors: 0 },
  });
  expect((await choices("qa")).B.visitors).toBe(1);
});

test("repeats, grouping, order, lateness and wrong clocks give the counts of a simple model", async () => {
  const { post, choices } = await collector();
  const event = fc.oneof(
    fc.constantFrom("A", "B").map(selection),
    fc.integer({ min: 0, max: 120 }).map((v) => ({ g: "buy", v, sels })),
    fc.constant({ g: "once" }),
  );
  const history = fc.array(fc.tuple(fc.constantFrom("x", "y", "z"), event), { minLength: 1, maxLength: 20 });
  const none = () => ({ visitors: 0, mixed: 0, goals: { once: { count: 0 }, buy: { count: 0, value: 0 } } });
  const model = { A: none(), B: none() };
  let run = 0;

  await fc.assert(
    fc.asyncProperty(history, fc.infiniteStream(fc.nat()), async (events, random) => {
      run++;
      for (const vid of ["x", "y", "z"]) {
        const own = events.flatMap(([owner, fields]) => (owner === vid ? fields : []));
        const first = own.findIndex(({ c }) => c);
        if (first < 0) continue;
        const totals = model[own[first].c];
        const orders = own.filter(({ v }) => v <= 100).slice(0, 3);
        totals.visitors++;
        totals.mixed += own.some(({ c }) => c && c !== own[first].c);
        totals.goals.once.count += own.slice(first).some(({ g }) => g === "once");
        totals.goals.buy.count += orders.length;
        for (const { v } of orders) totals.goals.buy.value += v;
      }

      const pick = (items) => items[random.next().value % items.length];
      // The events are five hours apart, and each copy is sent now, by a clock that may be years off.
      const copies = [...events.entries(), ...events.entries()].map(([index, [vid, fields]]) => {
        const sent = Date.now() + pick([0, 0, 3_600_000, -4e11, 4e11]);
        return [
          random.next().value,
          batch(`${vid}${run}`, [{ ...fields, id: `e${index}`, ts: sent - (20 - index) * 18e6 }], { sent }),
        ];
      });
      const shuffled = copies.sort(([a], [b]) => a - b).map(([, item]) => item);
      while (shuffled.length) await Promise.all([1, 2].map(() => post(shuffled.splice(0, pick([1, 2, 5])))));
      expect(await choices()).toMatchObject(model);
    }),
    { seed: 1, numRuns: 40, endOnFailure: true },
  );
});

test.each([
  [400, "not valid JSON", "{"],
  [400, "must be an object", "null"],
  [400, '"v" must be 1', batch("x", [], { v: 2 })],
  [400, '"vid" must be text', batch(7, [])],
  [400, 'events[0]: "id" must be text', batch("x", [{ ...selection("A"), id: undefined }])],
  [400, '"v" must be a number', batch("x", [{ g: "buy", v: "1" }])],
  [413, "256 KB", " ".repeat(300_000)],
  [400, "32 levels", "[".repeat(100_000)],
  [413, "500 batches", Array(501).fill(batch("x", []))],
])("%i: %s", async (status, cause, body) => {
  const response = await (await collector()).post(body);
  expect(await response.json()).toMatchObject({ status, err: expect.stringContaining(cause) });
  expect([response.status, response.headers.get("access-control-allow-origin")]).toEqual([status, "*"]);
});

test("a bad or unknown event is named and does not sink its batch", async () => {
  const { post, choices } = await collector();
  const response = await post(batch("x", [{ ts: "now" }, selection("Z"), selection("B")]));
  expect(await response.json()).toMatchObject({
    accepted: 1,
    rejected: [{ at: "events[0]" }, { at: "events[1]", cause: 'unknown choice "Z" of "a-test"' }],
  });
  expect((await choices()).B.visitors).toBe(1);
});

test("what could not be stored gets no 2xx", async () => {
  const { post, store, app } = await collector();
  await store.close();
  const response = await post(batch("x", [selection("B")]));
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "5"]);
  expect((await app.request("/healthz")).status).toBe(503);
});

test("no event crashes the collector, sinks its neighbour or spoils the report", async () => {
  const { post, admin, choices } = await collector();
  const odd = fc.oneof(
    fc.jsonValue(),
    fc.string({ unit: "binary" }),
    fc.constantFrom(
      "\0",
      "\ud800",
      "__proto__",
      1e308,
      -1e308,
      5e-324,
      1e12,
      [[]],
      "é".repeat(200),
      "😀".repeat(600),
    ),
  );
  const spoil = (...keys) => fc.dictionary(fc.constantFrom(...keys), odd, { maxKeys: 2 });
  const event = fc.tuple(
    fc.constantFrom(selection("A"), { g: "buy", v: 1 }, { ...selection("A"), err: "x" }),
    spoil("id", "ts", "a", "c", "p", "w", "g", "v", "sels", "to", "err"),
  );
  let run = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(event, { maxLength: 4 }),
      spoil("vid", "sent", "qa", "traits", "events"),
      async (events, fields) => {
        const spoilt = batch(
          `x${++run}`,
          events.map((parts) => Object.assign({}, ...parts)),
          fields,
        );
        expect((await post([spoilt, batch(`good${run}`, [selection("B")])])).status).toBe(200);
      },
    ),
    { seed: 1, numRuns: 400 },
  );
  expect((await choices()).B.visitors).toBe(400);
  for (const path of ["results/a-test", "/default/export/events"])
    expect((await admin(`GET ${path}`)).status).toBe(200);
});

test("the script is served while a regular expression is judged", async () => {
  const { admin, script: served } = await collector();
  let answer = null;
  admin("POST match", { conds: [["@name", "matches", "^(judged+)+$|(x+x+)+y"]] }).then((outcome) => {
    answer = outcome;
  });
  let count = 0;
  for (; !answer; count++) await served();
  expect([answer.data.mistakes.length, count > 10]).toEqual([1, true]);
});
