import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { createClient, matches } from "../dist/index.js";
import { agent, setText, tempFolder, writeFiles } from "../test/projects.ts";
import { RUNTIME_PROJECT } from "../test/runtime-project.ts";
import { CLI, ROOT, report, startServer } from "./support/cli.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";

const KEY = { WAXWING_API_KEY: "test-key" };

test("10,000 visitors get the same variations in Chromium, in Node and over REST", async ({ page, site }) => {
  test.setTimeout(240_000);
  await site.publish({ ...RUNTIME_PROJECT, consent: "required" }, "");
  const ids = fc
    .sample(fc.string({ unit: fc.constantFrom(..."abz09-_ üß商品😀"), maxLength: 12 }), {
      seed: 1,
      numRuns: 10_000,
    })
    .map((text, index) => text + index);
  const visitors = ids.map((vid, index) => ({
    vid,
    inputs: { company: index % 97, total: index % 200, employee: index % 50 },
  }));
  const commands = [
    { a: "a-test" },
    { a: "a-b" },
    { a: "a-list", n: 2 },
    { a: "a-rich" },
    { a: "a-left" },
    { a: "a-company" },
  ];

  const client = await createClient(site.dir, { endpoint: false });
  const inNode = visitors.map((visitor) => JSON.stringify(client.exec(commands, visitor)));
  expect(new Set(inNode).size).toBeGreaterThan(100);
  await page.goto(site.url);
  const inPage = await page.evaluate(
    ([all, list]) => all.map((visitor) => JSON.stringify(new window.waxwing.ClientApi(visitor).exec(list))),
    [visitors, commands],
  );
  expect(inPage.filter((result, index) => result !== inNode[index])).toEqual([]);

  const server = await startServer([CLI, "serve", site.dir, "--port", "0", "--db", ":memory:"], KEY);
  try {
    const waiting = visitors.entries();
    const ask = async () => {
      for (const [index, { vid, inputs }] of waiting) {
        const response = await fetch(
          `${server.url}/default/v3/agent-api?apikey=test-key&vid=${encodeURIComponent(vid)}`,
          { method: "POST", body: JSON.stringify({ commands, inputs }) },
        );
        const overRest = JSON.stringify((await response.json()).data);
        if (overRest !== inNode[index]) throw new Error(`${vid}: ${overRest} is not ${inNode[index]}`);
      }
    };
    await Promise.all(Array.from({ length: 8 }, ask));
  } finally {
    await server.stop();
  }
});

test("compiled conditions agree with matches", async ({ page, site }) => {
  const scalar = fc.constantFrom(
    "a",
    "A",
    "",
    "5",
    "1.2.3",
    "1.10.0-rc.1",
    "x@example.com",
    0,
    5,
    7.5,
    true,
    false,
    null,
  );
  const list = fc.array(scalar, { maxLength: 3 });
  const name = fc.constantFrom("p", "q", "q.r");
  const one = (keys, values) =>
    fc.tuple(fc.constantFrom(...keys.split(" ")), values).map(([key, value]) => ({ [key]: value }));
  const { condition } = fc.letrec((tie) => ({
    check: fc.oneof(
      { maxDepth: 2 },
      one("$eq $ne $gt $gte $lt $lte $veq $vne $vgt $vlte $exists", scalar),
      one("$in $nin $ini $nini $all $alli", list),
      one("$regex $regexi", fc.constantFrom("^a", "\\d")),
      one("$type", fc.constantFrom("string", "array", "null")),
      one("$not $size $elemMatch", tie("check")),
    ),
    condition: fc.oneof(
      { maxDepth: 2 },
      fc
        .tuple(name, fc.oneof(scalar, list, tie("check"), tie("check")))
        .map(([key, value]) => ({ [key]: value })),
      fc.tuple(
        fc.constantFrom("@p", "@q"),
        fc.constantFrom("eq", "neq", "gt", "lte", "contains", "starts", "ends", "in", "exists", "matches"),
        fc.constantFrom(5, "5", 0),
      ),
      fc.record({
        type: fc.constant("custom_attribute"),
        name,
        match_type: fc.constantFrom("exact", "substring", "lt", "exists"),
        value: fc.constantFrom(5, "5"),
      }),
      fc.tuple(fc.constantFrom("and", "or"), tie("condition"), tie("condition")),
      one("$not", tie("condition")),
      one("$nor", fc.array(tie("condition"), { maxLength: 2 })),
    ),
  }));
  const conditions = fc.sample(condition, { seed: 1, numRuns: 400 });
  const value = fc.oneof(scalar, list, fc.record({ r: scalar }));
  const visitors = JSON.parse(
    JSON.stringify(
      fc.sample(fc.record({ p: value, q: value }, { requiredKeys: [] }), { seed: 2, numRuns: 60 }),
    ),
  );

  await site.publish(
    {
      consent: "required",
      agents: conditions.map((conds, index) => ({ code: `a${index}`, choices: [{ code: "A" }], conds })),
    },
    "",
  );
  await page.goto(site.url);
  const compiled = await page.evaluate(
    ([all, count]) =>
      all.map((inputs) =>
        Array.from(
          { length: count },
          (_, index) =>
            new window.waxwing.ClientApi({ inputs, vid: "v" }).exec([{ a: `a${index}` }]).items[0].p === "r",
        ),
      ),
    [visitors, conditions.length],
  );
  const disagreements = visitors.flatMap((inputs, row) =>
    conditions.flatMap((conds, column) =>
      matches(conds, inputs) === compiled[row][column] ? [] : [[conds, inputs]],
    ),
  );
  expect(disagreements).toEqual([]);
  expect(compiled.flat().filter(Boolean).length).toBeGreaterThan(5000);
});

test("the page's Runtime API selects, confirms, rewards and listens to a data layer", async ({
  page,
  site,
}) => {
  await site.publish(RUNTIME_PROJECT, "");
  await page.goto(site.url);
  const exec = (commands, options) =>
    page.evaluate(
      ([list, given]) =>
        new Promise((resolve) =>
          (given ? new window.waxwing.ClientApi(given) : window.waxwing).exec(list, (error, result) =>
            resolve(error?.message ?? result.items),
          ),
        ),
      [commands, options],
    );
  expect(await exec([{ a: "a-b" }, { a: 7 }])).toContain("commands[1]");
  expect(await exec([{ a: "a-b" }], { DNT: true })).toMatchObject([{ c: "A", p: "x" }]);
  expect(await exec([{ a: "a-b", s: "p" }])).toMatchObject([{ c: "B", s: "p" }]);
  await quiet();
  expect(site.events).toEqual([]);
  await page.reload();
  expect(await exec([{ a: "a-b", s: "ok" }], { traits: ["status:vip"] })).toMatchObject([
    { c: "B", p: "s", s: "ok" },
  ]);
  await push(page, { g: "buy", v: 20, vc: "CAD", to: ["a-b"] });
  await page.evaluate(() => {
    new window.waxwing.ClientApi({ dataLayer: "commands", qa: true });
    window.commands.push({ a: "a-test", c: ["A"] });
  });
  await expect
    .poll(() => site.events)
    .toMatchObject([
      { a: "a-b", c: "B", p: "r" },
      { g: "buy", v: 15, sels: { "a-b": "B" } },
      { a: "a-test", c: "A", qa: true },
    ]);
  expect(site.batches[0].traits).toEqual(["status:vip", "seen:b"]);
});

test("Express agents take rules, fixed choices and what only a page knows", async ({ page, site }) => {
  const conds = [
    "and",
    { type: "code", value: "window.member === true;" },
    { type: "event", name: "g" },
    { type: "first_session" },
    { type: "browser_version", value: "gc" },
    { type: "language", value: "en" },
    ["locHourOfDay", "lt", 24],
  ];
  const agents = [
    agent(setText("h1", "Known"), {}, { conds }),
    agent(
      setText("h2", "Fixed"),
      {},
      {
        code: "a-fixed",
        choices: [{ code: "A" }, { code: "B", weight: 0 }],
        conds: ["v.traits", "contains", "plan:pro"],
        fixed: [{ conds: { email: "x@example.com" }, choice: "B" }],
      },
    ),
  ];
  await site.publish(
    { goals: [{ code: "g" }], rules: [{ conds: { plan: "pro" }, features: ["plan:pro"] }], agents },
    "<h1>1</h1><h2>2</h2><script>member = true</script>",
  );
  await page.goto(site.url);
  await expect(page.locator("h1, h2")).toHaveText(["1", "2"]);
  await push(page, { g: "g" }, { inputs: { plan: "pro", email: "x@example.com" } });
  await expect(page.locator("h1, h2")).toHaveText(["Known", "Fixed"]);
  await expect.poll(() => site.events.find(({ a }) => a === "a-fixed")).toMatchObject({ c: "B", p: "f" });
});

test("the example decides on a server and counts the goal in the browser, as one visitor", async ({
  page,
}) => {
  const dir = tempFolder();
  cpSync(`${ROOT}examples/server/agents`, join(dir, "agents"), { recursive: true });
  const settings = readFileSync(`${ROOT}examples/server/waxwing.json`, "utf8");
  writeFiles(dir, { "waxwing.json": settings });
  const collector = await startServer([CLI, "serve", dir, "--port", "0"], { WAXWING_API_KEY: "" });
  writeFiles(dir, { "waxwing.json": settings.replace("http://127.0.0.1:4700", collector.url) });
  const { WAXWING_API_KEY } = JSON.parse(readFileSync(join(dir, ".waxwing/keys.json"), "utf8"));
  const shop = await startServer([`${ROOT}examples/server/server.mjs`], {
    PORT: "0",
    WAXWING_URL: collector.url,
    WAXWING_API_KEY,
  });
  try {
    await expect.poll(() => collector.output).toContain("Rebuilt");
    await page.goto(shop.url);
    await page.reload();
    await page.dblclick("#subscribe");
    const choice = (await page.textContent("h1")).includes("year") ? "yearly" : "monthly";
    await expect
      .poll(async () => (await report(dir))["a-price"].choices[choice])
      .toMatchObject({ visitors: 1, goals: { "g-subscribe": { count: 1 } } });
    expect(collector.output).not.toContain(WAXWING_API_KEY);
  } finally {
    await shop.stop();
    await collector.stop();
  }
});
