import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { compile } from "../../dist/index.js";
import { agent, onPath, script, setText, writeProject } from "../../test/projects.ts";
import { BUDGETS } from "../../test/size-projects.ts";
import { ROOT } from "../support/cli.ts";
import { expect, sleep, test } from "../support/fixtures.ts";
import { page as html, TAG } from "../support/site.ts";
import { medians, printRatio } from "./figures.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 11);
const GROWTHBOOK = readFileSync(
  `${ROOT}node_modules/@growthbook/growthbook/dist/bundles/auto.min.js`,
  "utf8",
);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

// 1,000 rows of 10 nodes, with a target in every 50th.
const row = (index) =>
  `<div class="row"><h3${index % 50 ? "" : ` id="t${index / 50}" class="t${index / 50}"`}>Title</h3><p><a>Link</a><b>Bold</b></p><i>Note</i></div>`;
const BODY = `<main>${times(1000, row).join("")}</main><div id="feed"></div>`;

async function publish(site, prefix) {
  await site.publish({ agents: [agent(times(20, (index) => setText(`${prefix}t${index}`, "Changed")))] });
  const domMutations = times(20, (index) => ({
    selector: `${prefix}t${index}`,
    action: "set",
    attribute: "html",
    value: "Changed",
  }));
  const experiment = {
    key: "test",
    urlPatterns: [{ type: "regex", pattern: ".*", include: true }],
    weights: [0, 1],
    variations: [{}, { domMutations }],
  };
  site.routes["/growthbook.js"] =
    `window.growthbook_config = ${JSON.stringify({ noStreaming: true, payload: { features: {}, experiments: [experiment] } })};${GROWTHBOOK}`;
  site.routes["/none.js"] = ";";
  site.routes["/idle.js"] =
    "new MutationObserver(() => {}).observe(document, { subtree: true, childList: true })";
}

/** Runs `measure` in a new profile, with a clock of the main thread's time in tasks, rendering left out. */
async function withPage(browser, measure) {
  const context = await browser.newContext();
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const metrics = async () =>
    Object.fromEntries(
      (await session.send("Performance.getMetrics")).metrics.map(({ name, value }) => [name, value]),
    );
  const clock = async () => (await metrics()).TaskDuration * 1000;
  try {
    return await measure({ page, session, clock, metrics });
  } finally {
    await context.close();
  }
}

// Laying out and painting the page costs the same under any tool, and its noise would drown the rest.
const UNRENDERED = "<style>body { display: none }</style>";

/** "idle" is an observer of the whole document that does nothing. */
const TOOLS = ["none", "idle", "waxwing", "growthbook"];

async function compare(title, target, measure) {
  const { none, idle, waxwing, growthbook } = await medians(
    ROUNDS,
    Object.fromEntries(TOOLS.map((tool) => [tool, () => measure(tool)])),
  );
  const context = `page alone ${none.toFixed(1)} ms, an idle observer adds ${(idle - none).toFixed(1)} ms`;
  printRatio(`${title} (${context})`, "ms", waxwing - none, growthbook - none, target);
}

const expectChanged = async (page, tool) =>
  expect(await page.evaluate(() => document.body.textContent.split("Changed").length - 1)).toBe(
    TOOLS.indexOf(tool) < 2 ? 0 : 20,
  );

test("size", async () => {
  const theirs = gzipSync(GROWTHBOOK, { level: 9 }).length;
  for (const [name, project, ceiling, limit = "none"] of BUDGETS) {
    const { sizes } = await compile(writeProject(project));
    printRatio(
      `${name} (ceiling ${ceiling}, limit ${limit}; ${sizes.raw} B raw, ${sizes.brotli} B brotli)`,
      "B gzip",
      sizes.gzip,
      theirs,
    );
  }
});

for (const [kind, prefix] of [
  ["class", "."],
  ["id", "#"],
  ["descendant", "main div > h3."],
]) {
  for (const [place, pageWith] of [
    ["in the head", (tag) => html(BODY, UNRENDERED + tag)],
    ["after the content", (tag) => html(BODY + tag, UNRENDERED)],
  ]) {
    test(`start-up, ${kind} selectors, tag ${place}`, async ({ browser, site }) => {
      await publish(site, prefix);
      site.routes["/blank"] = html("", "");
      await compare(`Start-up, ${kind} selectors, tag ${place}`, { most: 0.5 }, (tool) =>
        withPage(browser, async ({ page, clock }) => {
          site.routes["/"] = pageWith(`<script src="/${tool}.js"></script>`);
          await page.goto(`${site.url}/blank`);
          await page.goto(site.url);
          await sleep(400);
          const spent = await clock();
          await expectChanged(page, tool);
          return spent;
        }),
      );
    });
  }

  test(`unrelated updates, ${kind} selectors`, async ({ browser, site }) => {
    await publish(site, prefix);
    await compare(`300 unrelated updates, ${kind} selectors`, { most: 0.1 }, (tool) =>
      withPage(browser, async ({ page, clock }) => {
        site.routes["/"] = html(BODY, `${UNRENDERED}<script src="/${tool}.js"></script>`);
        await page.goto(site.url);
        await sleep(300);
        await expectChanged(page, tool);
        const before = await clock();
        await page.evaluate(async () => {
          const feed = document.getElementById("feed");

          for (let index = 0; index < 300; index++) {
            const item = document.createElement("p");
            item.textContent = `Item ${index}`;
            feed.append(item);
            // Lets observers run after each update.
            await 0;
          }
        });
        return (await clock()) - before;
      }),
    );
  });
}

test("many agents and many routes", async ({ browser, site }) => {
  const actions = [
    setText("h1", "Changed"),
    { module: "wa-insert", selector: "h1", html: "<p>New</p>" },
    script("cleanup(() => {})", { selector: "h1" }),
  ];

  for (const count of [0, 1, 50, 200]) {
    // With no agent, the page has no script either.
    site.routes["*"] = html("<h1>Title</h1>", UNRENDERED + (count ? TAG : ""));
    await site.publish({
      agents: times(count, (index) =>
        agent(actions, { conds: onPath(`/p${index}`) }, { code: `a-${index}` }),
      ),
    });
    await withPage(browser, async ({ page, session, clock, metrics }) => {
      await page.addInitScript(() => {
        window.observers = 0;
        window.MutationObserver = new Proxy(MutationObserver, {
          construct: (...args) => ++window.observers && Reflect.construct(...args),
        });
      });
      await page.goto(`${site.url}/p0`);
      await sleep(300);
      const startUp = await clock();
      // Chromium ignores more than 200 history calls in 10 s, unless a test runner lifts that, as Playwright does.
      const route = (changes) =>
        page.evaluate(async (left) => {
          let applied = 0;
          while (left--) {
            history.replaceState(null, "", left % 2 ? "/out" : "/p0");
            await new Promise((resolve) => setTimeout(resolve));
            if (document.body.textContent === "ChangedNew") applied++;
          }
          return applied;
        }, changes);
      const state = async () => {
        await sleep(100);
        await session.send("HeapProfiler.collectGarbage");
        const { JSHeapUsedSize, Nodes, JSEventListeners } = await metrics();
        return `${Math.round(JSHeapUsedSize / 1024)} KB heap, ${Nodes} nodes, ${JSEventListeners} listeners, ${await page.evaluate(() => window.observers)} observer`;
      };
      await route(1000);
      const [warm, before] = [await state(), await clock()];
      expect(await route(1000)).toBe(count && 500);
      const spent = (await clock()) - before;
      console.log(
        `${count} agents: load ${startUp.toFixed(1)} ms, 1,000 routes ${spent.toFixed(0)} ms; before them ${warm}; after ${await state()}`,
      );
    });
  }
});
