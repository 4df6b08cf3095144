import { build } from "esbuild";
import { createClient as createLightClient, CommandError as LightCommandError } from "waxwing/client";
import { CommandError, createClient, loadProject } from "../dist/index.js";
import { EVEN, writeProject } from "../test/projects.ts";
import { ROOT, report } from "./support/cli.ts";
import { KEYS, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const MAX_BYTES = 100_000;

const PROJECT = {
  goals: [{ code: "g" }],
  agents: [{ code: "a-test", choices: EVEN }],
  files: {
    "flags/size.json": { key: "size", defaultValue: 12, rules: [{ condition: { plan: "pro" }, force: 21 }] },
  },
};

/** As an application's bundler sees it. It fails on an import of a Node built-in. */
async function bundleClient(platform) {
  const { outputFiles } = await build({
    stdin: { contents: 'export * from "waxwing/client";', resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: "esm",
    platform,
    write: false,
  });
  return outputFiles[0].text;
}

/** Its source is run in each place, so it can use nothing else in this file. */
async function application(create, options) {
  const client = await create({ ...options, flushMs: 60_000 });
  const choices = Array.from({ length: 40 }, (_, index) => {
    const commands = index % 4 ? [{ a: "a-test" }] : [{ a: "a-test" }, { g: "g" }];
    return client.exec(commands, { vid: `visitor-${index}` }).sels["a-test"];
  });
  const sizes = ["free", "pro"].map((plan) => client.getFeatureValue("size", 0, { inputs: { plan } }));
  await client.refresh();
  await client.close();
  return { choices, sizes };
}

/** Each takes an expression, in which `createClient` is the bundle's, and gives its value. */
const PLACES = {
  "a page": (page, expression) =>
    page.evaluate(`import("/client.js").then(({ createClient }) => ${expression})`),
  async "a Web Worker"(page, expression, site) {
    site.routes["/worker.js"] = `import { createClient } from "/client.js";
      ${expression}.then(postMessage, (error) => postMessage(String(error)));`;
    return page.evaluate(
      () =>
        new Promise((resolve, reject) => {
          const worker = new Worker("/worker.js", { type: "module" });
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => reject(new Error(message));
        }),
    );
  },
};

async function openSite(page, site) {
  site.routes["/"] = html("", "");
  site.routes["/client.js"] = await bundleClient("browser");
  await page.goto(site.url);
}

for (const platform of ["browser", "neutral"]) {
  test(`waxwing/client bundles for the ${platform} platform in under 100 KB`, async () => {
    expect(Buffer.byteLength(await bundleClient(platform))).toBeLessThan(MAX_BYTES);
  });
}

for (const [place, evaluate] of Object.entries(PLACES)) {
  test(`in ${place} of another origin, it decides as Node does and is counted`, async ({
    page,
    site,
    serve,
  }) => {
    const server = await serve(PROJECT);
    const options = { url: server.url, apiKey: KEYS.WAXWING_API_KEY };
    await openSite(page, site);

    const decided = await evaluate(page, `(${application})(createClient, ${JSON.stringify(options)})`, site);

    expect(decided).toEqual(await application(createClient, { project: server.dir, endpoint: false }));
    expect(decided.sizes).toEqual([12, 21]);
    const counted = (await report(server.dir))["a-test"].choices;
    for (const choice of ["A", "B"]) {
      const given = decided.choices.filter((code) => code === choice);
      const converted = decided.choices.filter((code, index) => code === choice && index % 4 === 0);
      expect(converted.length).toBeGreaterThan(0);
      expect(counted[choice]).toMatchObject({
        visitors: given.length,
        goals: { g: { count: converted.length } },
      });
    }
  });
}

test("a page needs the API key, hears of failures in its console, and sees new definitions", async ({
  page,
  site,
  serve,
}) => {
  const server = await serve(PROJECT);
  await openSite(page, site);
  const inPage = (expression) => PLACES["a page"](page, expression);
  const creating = (options) => `createClient(${JSON.stringify({ url: server.url, ...options })})`;

  await expect(inPage(creating({}))).rejects.toThrow(/answered 401.*key is missing/);
  await expect(inPage(creating({ apiKey: "wrong" }))).rejects.toThrow(/answered 401.*key is wrong/);

  const options = {
    apiKey: KEYS.WAXWING_API_KEY,
    refreshMs: 50,
    flushMs: 10,
    endpoint: `${site.url}/events`,
  };
  await inPage(`${creating(options)}.then((client) => { window.client = client; })`);
  writeProject({ ...PROJECT, files: { "flags/size.json": { key: "size", defaultValue: 13 } } }, server.dir);
  await expect.poll(() => page.evaluate('client.getFeatureValue("size", 0)'), { timeout: 30_000 }).toBe(13);

  site.status = 503;
  const warning = page.waitForEvent("console", (message) => message.type() === "warning");
  await page.evaluate('client.exec([{ a: "a-test" }], { vid: "v" })');
  expect((await warning).text()).toBe(`Waxwing: ${site.url}/events answered 503`);
  site.status = 200;
  await expect.poll(() => site.batches).toMatchObject([[{ vid: "v", events: [{ a: "a-test" }] }]]);
});

test("given a project, it names the import that reads one", async () => {
  const dir = writeProject(PROJECT);
  for (const given of [dir, { project: dir }, await loadProject(dir)])
    await expect(createLightClient(given)).rejects.toThrow('import { createClient } from "waxwing"');
  await expect(createLightClient()).rejects.toThrow(/needs \{ url \}.*"waxwing serve"\.$/);
});

test("both entries export one CommandError, so either catches the other's", () => {
  expect(LightCommandError).toBe(CommandError);
});
