import { agent, onPath, setText } from "../test/projects.ts";
import { GTAG, PLATFORMS } from "./support/consent-platforms.ts";
import { expect, push, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const NAME = 'The "new" </script> hero';
const TESTED = agent(
  setText("h1", "New"),
  {},
  {
    name: NAME,
    choices: [
      { code: "A", weight: 0 },
      { code: "B", name: "Größer" },
    ],
  },
);

const GA4_COMMAND = ["event", "experience_impression", { exp_variant_string: "waxwing-a_test-B" }];
const GA4_EVENT = { event: "experience_impression", exp_variant_string: "waxwing-a_test-B" };
const CONFIG = 'gtag("js", new Date()); gtag("config", "G-TEST");';
const TAG_MANAGER = '(window.dataLayer ||= []).push({ "gtm.start": 1, event: "gtm.js" });';

/** The queue that each vendor's snippet makes, how to read it, and what an exposure looks like there. */
const TOOLS = {
  ga4: {
    stub: GTAG + CONFIG,
    // Only an `arguments` object is a command.
    read: '(window.dataLayer ?? []).filter((item) => item.callee && item[0] === "event").map((item) => [...item])',
    exposure: GA4_COMMAND,
  },
  segment: {
    stub: "window.analytics = []; analytics.track = (...call) => analytics.push(call);",
    read: "window.analytics?.slice?.() ?? []",
    exposure: [
      "Experiment Viewed",
      { experiment_id: "a-test", experiment_name: NAME, variation_id: "B", variation_name: "Größer" },
    ],
  },
  mixpanel: {
    stub: "window.mixpanel = []; mixpanel.track = (...call) => mixpanel.push(call);",
    read: "window.mixpanel?.slice() ?? []",
    exposure: ["$experiment_started", { "Experiment name": NAME, "Variant name": "Größer" }],
  },
  matomo: {
    stub: "var _paq = [];",
    read: "window._paq ?? []",
    exposure: ["trackEvent", "abtesting", "a-test", "B"],
  },
  plausible: {
    stub: "window.plausible = (...call) => (plausible.q ||= []).push(call);",
    read: "window.plausible?.q ?? []",
    exposure: ["Experiment Viewed", { props: { experiment: "a-test", variation: "B" }, interactive: false }],
  },
};

const forEachTool = (valueFor) =>
  Object.fromEntries(Object.entries(TOOLS).map(([name, tool]) => [name, valueFor(tool)]));

const STUBS = Object.values(forEachTool(({ stub }) => stub)).join("\n");
const inline = (code) => `<script>${code}</script>`;

const publish = (site, settings = {}) =>
  site.publish({ analytics: Object.keys(TOOLS), agents: [TESTED], ...settings });

async function open(page, site, head, path = "/") {
  // Elements of these ids are globals of the same names until the tools arrive.
  site.routes["*"] = html('<h1>Original</h1><p id="analytics"></p><p id="plausible"></p>', head);
  await page.goto(site.url + path);
  await expect(page.locator("h1")).toHaveText("New");
}

/** Lets every timer of the next seconds run first, so that a late repeat would show. */
async function expectExposures(page, count) {
  await page.clock.runFor(5000);
  const reads = Object.entries(TOOLS).map(([name, { read }]) => `${name}: ${read}`);
  expect(await page.evaluate(`({ ${reads} })`)).toEqual(
    forEachTool(({ exposure }) => Array(count).fill(exposure)),
  );
}

const route = (page, path) => page.evaluate((to) => history.pushState(null, "", to), path);

test.beforeEach(({ page }) => page.clock.install());

test("each tool hears once per page view, whether it comes before or after the tag", async ({
  site,
  page,
}) => {
  await publish(site);
  for (const head of [inline(STUBS) + TAG, TAG + inline(STUBS)]) {
    await open(page, site, head);
    await expectExposures(page, 1);
    await route(page, "/?sort=price");
    await push(page, { inputs: { plan: "pro" } });
    await expectExposures(page, 1);
    await route(page, "/second");
    await expectExposures(page, 2);
  }
});

test("tools that come an hour and several routes later hear of each page view", async ({ site, page }) => {
  await publish(site);
  await open(page, site, TAG);
  await route(page, "/second");
  await route(page, "/third");
  await page.clock.runFor(3_600_000);
  const globals = ["dataLayer", "gtag", "analytics", "mixpanel", "_paq", "plausible"];
  expect(
    await page.evaluate((names) => names.filter((name) => Object.hasOwn(window, name)), globals),
  ).toEqual([]);
  site.routes["/tools.js"] = STUBS;
  await page.addScriptTag({ url: "/tools.js" });
  await expectExposures(page, 3);
});

test("tools hear nothing before consent or after a withdrawal", async ({ site, page }) => {
  await publish(site, { consent: "required" });
  await open(page, site, inline(STUBS) + TAG);
  await expectExposures(page, 0);
  await push(page, { consent: true });
  await expectExposures(page, 1);
  await push(page, { consent: false });
  await push(page, { consent: true });
  await expectExposures(page, 1);
  await push(page, { consent: false });
  await route(page, "/second");
  await expectExposures(page, 1);
});

test("after a redirect, tools hear on arrival once the platform has said yes", async ({ site, page }) => {
  const redirect = agent({ module: "wa-redirect", url: "/new" }, { conds: onPath("/") });
  await publish(site, { consentPlatform: "cookiebot", agents: [{ ...TESTED, diagram: redirect.diagram }] });
  site.routes["*"] = html("", TAG + inline(STUBS) + inline(PLATFORMS.cookiebot.script()));
  await page.goto(site.url, { waitUntil: "commit" });
  await page.waitForURL("**/new");
  await expectExposures(page, 0);
  await page.evaluate("choose(true)");
  await expectExposures(page, 1);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("a withdrawal stops what still waited for a tool", async ({ site, page }) => {
  await publish(site);
  await open(page, site, TAG);
  await route(page, "/second");
  await push(page, { consent: false });
  await page.addScriptTag({ content: STUBS });
  await expectExposures(page, 0);
  // The page that is still on show counts after a new yes, and the one before it does not.
  await push(page, { consent: true });
  await expectExposures(page, 1);
});

test("under Global Privacy Control the visitor is counted, and no tool hears", async ({ site, page }) => {
  await publish(site);
  await open(page, site, inline(`navigator.globalPrivacyControl = true; ${STUBS}`) + TAG);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  await expectExposures(page, 0);
});

test("a preview is no exposure, also when the page's own code asks for the choice", async ({
  site,
  page,
}) => {
  const asked = { code: "a-api", status: "running", choices: [{ code: "A" }, { code: "B" }] };
  await publish(site, { agents: [TESTED, asked] });
  await open(page, site, inline(STUBS) + TAG, "/?waxwing-preview=a-test:B,a-api:B");
  await page.evaluate('waxwing.exec([{ a: "a-api" }])');
  await expect.poll(() => site.selections).toEqual(["a-test:B", "a-api:B"]);
  await expectExposures(page, 0);
});

test("a tool that throws keeps nothing from the page or the other tools", async ({ site, page }) => {
  await publish(site, { analytics: ["segment", { name: "matomo", global: "_shop" }] });
  const broken = 'var analytics = { track() { throw new Error("Broken"); } }, _shop = [];';
  await open(page, site, inline(broken) + TAG);
  expect(await page.evaluate("_shop")).toEqual([TOOLS.matomo.exposure]);
});

test("Mixpanel's library is not called before its init", async ({ site, page }) => {
  await publish(site, { analytics: ["mixpanel"] });
  const library = "var mixpanel = { get_config() {}, track(...call) { this.config.calls.push(call); } };";
  await open(page, site, inline(library) + TAG);
  await page.evaluate("mixpanel.config = { calls: [] }");
  await expect.poll(() => page.evaluate("mixpanel.config.calls")).toEqual([TOOLS.mixpanel.exposure]);
});

test.describe("Google Analytics", () => {
  async function impressionsIn(page, layer = "dataLayer") {
    await page.clock.runFor(5000);
    const items = await page.evaluate(`${layer}.map((item) => item.callee ? [...item] : item)`);
    return items.filter((item) => JSON.stringify(item).includes("experience_impression"));
  }

  test("an exposure waits for the config command, before which gtag.js would drop it", async ({
    site,
    page,
  }) => {
    await publish(site, { analytics: ["ga4"] });
    await open(page, site, inline(`${GTAG} gtag("config", "AW-1");`) + TAG);
    expect(await impressionsIn(page)).toEqual([]);
    await page.evaluate(CONFIG);
    expect(await impressionsIn(page)).toEqual([GA4_COMMAND]);
  });

  test("Tag Manager gets an event of its own kind, and a page with both gets one", async ({ site, page }) => {
    await publish(site, { analytics: ["ga4"] });
    await open(page, site, TAG + inline(`${GTAG} gtag("consent", "default", {}); ${TAG_MANAGER}`));
    expect(await impressionsIn(page)).toEqual([GA4_EVENT]);
    await open(page, site, inline(TAG_MANAGER) + TAG + inline(GTAG + CONFIG));
    expect(await impressionsIn(page)).toEqual([GA4_COMMAND]);
    await open(page, site, TAG + inline((GTAG + CONFIG).replaceAll("dataLayer", "ownLayer")));
    expect(await impressionsIn(page, "ownLayer")).toEqual([GA4_COMMAND]);
  });

  test("an exposure outlasts a data layer that the page replaces", async ({ site, page }) => {
    await publish(site, { analytics: ["ga4"] });
    await open(page, site, inline(GTAG + CONFIG) + TAG + inline('dataLayer = [{ page: "home" }];'));
    expect(await impressionsIn(page)).toEqual([GA4_COMMAND]);
  });

  test("its options settle the way and the data layer", async ({ site, page }) => {
    await publish(site, { analytics: [{ name: "ga4", via: "tag-manager", dataLayer: "ownLayer" }] });
    await open(page, site, inline((GTAG + CONFIG + TAG_MANAGER).replaceAll("dataLayer", "ownLayer")) + TAG);
    expect(await impressionsIn(page, "ownLayer")).toEqual([GA4_EVENT]);
  });
});
