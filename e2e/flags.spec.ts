import { copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createClient } from "../dist/index.js";
import { agent, EVEN, setText, writeFiles, writeProject } from "../test/projects.ts";
import { CLI, ROOT, run, waxwing } from "./support/cli.ts";
import { KEYS, test } from "./support/dashboard.ts";
import { expect, push } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const FLAGS = {
  "flags/size.json": {
    key: "size",
    defaultValue: 12,
    rules: [
      { condition: { a: { $gt: 10 } }, rules: [{ condition: { x: "c" }, force: 21 }] },
      { force: 5, coverage: 0.5 },
    ],
  },
  "flags/colour.json": {
    key: "colour",
    defaultValue: "grey",
    prerequisites: [{ id: "size", condition: { value: 21 } }],
    rules: [{ variations: ["red", "blue"] }],
  },
  "flags/private.json": {
    key: "private",
    serverOnly: true,
    defaultValue: 1,
    rules: [{ variations: [1, 2], weights: [0, 1] }],
  },
};

test("flags in a page agree with Node, are counted, and are off at the next load", async ({
  page,
  context,
  site,
  serve,
}) => {
  const server = await serve({ goals: [{ code: "g" }], files: FLAGS });
  const admin = async (path, init) =>
    (
      await (
        await fetch(`${server.url}/admin/default/${path}`, {
          ...init,
          headers: { authorization: `Bearer ${KEYS.WAXWING_ADMIN_KEY}` },
        })
      ).json()
    ).data;
  const client = await createClient({ url: server.url, apiKey: KEYS.WAXWING_API_KEY });
  const inputs = { a: 11, x: "c" };
  client.isOn("private", { vid: "v" });
  await client.close();
  site.routes["/"] = html("", server.tag);
  await context.addCookies([{ name: "waxwing_id", value: "v", url: site.url }]);
  await page.goto(site.url);

  const survey = (api) =>
    Array.from({ length: 200 }, (_, id) => [
      api.evalFeature("size", { inputs: { id } }),
      api.run(
        { key: "e", variations: [1, 2, 3], coverage: 0.8, condition: { id: { $gte: 20 } } },
        { inputs: { id } },
      ),
    ]);
  expect(await page.evaluate(`(${survey})(waxwing)`)).toEqual(survey(client));
  expect(
    await page.evaluate(() => [
      window.waxwing.evalFeature("colour").source,
      window.waxwing.getFeatureValue("size", "text"),
      window.waxwing.evalFeature("private").source,
    ]),
  ).toEqual(["prerequisite", "text", "unknownFeature"]);

  await push(page, { inputs });
  const [colour, tracked] = await page.evaluate(() => {
    const heard = [];
    window.waxwing.setTrackingCallback(({ key }) => heard.push(key));
    return [window.waxwing.isOn("colour") && window.waxwing.getFeatureValue("colour", ""), heard];
  });
  expect([colour, tracked]).toEqual([client.getFeatureValue("colour", "", { vid: "v", inputs }), ["colour"]]);
  await push(page, { g: "g" });
  const counted = { visitors: 1, goals: { g: { count: 1 } } };
  await expect
    .poll(async () => (await admin("results")).agents)
    .toMatchObject({
      colour: { choices: { [colour === "red" ? "A" : "B"]: counted } },
      private: { choices: { B: counted } },
    });

  await admin("flags/flag/size", { method: "PATCH", body: '{"enabled": false}' });
  await page.goto(`${site.url}/?again`);
  expect(await page.evaluate(() => window.waxwing.evalFeature("size").source)).toBe("disabled");

  const out = join(server.dir, "types.ts");
  await run(process.execPath, [CLI, "types", "--url", server.url, "--out", out], {
    env: { WAXWING_READ_KEY: KEYS.WAXWING_READ_KEY },
  });
  expect((await waxwing("types", server.dir, "--out", out, "--check")).code).toBe(0);
  expect(await waxwing("types", server.dir, "--out", out, "--check", "--keys-only")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("stale"),
  });
});

test("an adaptive agent's weights are built into the script", async ({ page, context, site, serve }) => {
  const server = await serve({
    learnMinutes: 0.05,
    goals: [{ code: "g" }],
    agents: [agent(setText("h1", "Variation"), {}, { choices: EVEN, adaptive: { holdback: 0.01 } })],
  });
  const batches = Array.from({ length: 400 }, (_, index) => ({
    v: 1,
    vid: `v${index}`,
    events: [{ a: "a-test", c: "AB"[index % 2] }, ...(index % 2 ? [{ g: "g" }] : [])].map((event, id) => ({
      id: `${id}`,
      ts: Date.now(),
      ...event,
    })),
  }));
  await fetch(`${server.url}/events`, { method: "POST", body: JSON.stringify(batches) });
  await expect.poll(() => server.output, { timeout: 20_000 }).toContain("new weights");
  site.routes["/"] = html("<h1>Original</h1>", server.tag);
  for (let index = 0; index < 5; index++) {
    await context.addCookies([{ name: "waxwing_id", value: `new-${index}`, url: site.url }]);
    const [sent] = await Promise.all([page.waitForResponse("**/events"), page.goto(site.url)]);
    expect([await page.textContent("h1"), JSON.parse(sent.request().postData()).events]).toMatchObject([
      "Variation",
      [{ c: "B", p: "a" }],
    ]);
  }
});

test("generated types make each typo and wrong type fail tsc, and a hook can be tried", async () => {
  const schema = {
    type: "object",
    description: "*/ oops",
    properties: { mode: { enum: ["grid", "list"] } },
    required: ["mode"],
    additionalProperties: false,
  };
  const good = [
    'const size: number = client.getFeatureValue("size", 1, { traits: ["status:vip"] });',
    'const mode: "grid" | "list" = client.getFeatureValue("layout", { mode: "grid" }).mode;',
    'const columns: number[] = client.getFeatureValue("table", { columns: [] }).columns;',
    'client.exec([{ a: "a-test", c: ["B"] }, { g: "g", v: 1 }], { vid: "v" }).sels["a-test"];',
    'page.push({ g: "g" }, () => page.isOn("colour"));',
  ];
  const bad = [
    'client.isOn("szie");',
    'client.getFeatureValue("size", "twelve");',
    'client.getFeatureValue("layout", { mode: "tiles" });',
    'client.getFeatureValue("table", { columns: [] }).colums;',
    'client.exec([{ a: "a-tset" }], {});',
    'client.exec([{ a: "a-test", c: ["Z"] }], {});',
    'client.exec([], { traits: ["status:vpi"] });',
    'page.push({ g: "gg" });',
  ];
  const dir = writeProject({
    goals: [{ code: "g" }],
    traits: { status: ["vip"] },
    agents: [{ code: "a-test", choices: EVEN }],
    files: {
      ...FLAGS,
      "flags/layout.json": { key: "layout", defaultValue: { mode: "grid" }, schema },
      "flags/table.json": { key: "table", defaultValue: { columns: [1] } },
      "hooks/h.ts":
        'export const validateFlag = (flag: { key: string }) => { console.log("saw", flag.key); throw Error("Not today") }',
    },
  });
  const use = (entry) =>
    [
      `import type { Client } from "${entry}"; declare const client: Client, page: import("waxwing").PageApi;`,
      ...bad,
      ...good,
    ].join("\n");
  writeFiles(dir, {
    "use-client.ts": use("waxwing/client"),
    "use.ts": use("waxwing"),
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, module: "preserve" } },
  });
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(ROOT, join(dir, "node_modules/waxwing"), "junction");
  const expectOnlyBadLinesToFail = async () => {
    const { stdout } = await run(`${ROOT}node_modules/.bin/tsc`, ["--pretty", "false"], { cwd: dir });
    const lines = ["use-client.ts", "use.ts"].flatMap((file) =>
      bad.map((_, index) => `${file}(${index + 2}`),
    );
    expect(stdout.match(/^\S+\(\d+/gm), stdout).toEqual(lines);
  };
  expect((await waxwing("types", dir)).code).toBe(0);
  await expectOnlyBadLinesToFail();

  // Users have committed such files, and upgrade without running the command again.
  copyFileSync(`${ROOT}e2e/support/types-from-0.1.0.txt`, join(dir, "waxwing-types.ts"));
  await expectOnlyBadLinesToFail();

  expect(await waxwing("hook", "h.ts", dir, "--input", "flags/size.json")).toMatchObject({
    code: 1,
    stdout: "  saw size\nvalidateFlag refused it: Not today\n",
  });
  expect(await waxwing("check", dir)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("flags/size.json:1:1: error: Not today"),
  });
});
