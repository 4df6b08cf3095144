import { agent, setText } from "../test/projects.ts";
import { GTAG, PLATFORMS } from "./support/consent-platforms.ts";
import { expect, push, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const BODY = `<h1>Original</h1>
  <button onclick="choose(true)">Accept</button><button onclick="choose(false)">Refuse</button>`;

const publish = (site, consentPlatform) =>
  site.publish({
    consentPlatform,
    agents: [agent(setText("h1", "New"))],
    goals: [{ code: "g-buy", limit: 10, value: {} }],
  });

const inline = (...scripts) => scripts.map((code) => `<script>${code}</script>`).join("");

const idIn = async (context) => (await context.cookies()).find(({ name }) => name === "waxwing_id")?.value;

const amounts = (site) => site.goals.map(({ v }) => v);

async function buy(page, site, v) {
  await push(page, { g: "g-buy", v });
  await expect.poll(() => amounts(site)).toContain(v);
}

/** Runs every timer that the page's next seconds hold. */
const letTimePass = (page) => page.clock.runFor(5000);

async function open(page, site, head) {
  site.routes["*"] = html(BODY, head);
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("New");
}

test.beforeEach(({ page }) => page.clock.install());

for (const [name, { stub, script }] of Object.entries(PLATFORMS)) {
  const LIBRARY = '<script src="/platform.js"></script>';
  const ORDERS = {
    "before the tag": { head: inline(stub) + LIBRARY + TAG },
    "after the tag": { head: TAG + inline(stub) + LIBRARY },
    "long after its stub": { head: inline(stub) + TAG, late: "" },
    "long after the tag": { head: TAG, late: stub },
  };

  test(`${name} is followed through a yes, a withdrawal and a second yes, whenever it loads`, async ({
    site,
    page,
    context,
  }) => {
    await publish(site, name);
    site.routes["/platform.js"] = script();
    const press = (label) => page.getByText(label).click();

    for (const [order, { head, late }] of Object.entries(ORDERS)) {
      const visit = async () => {
        await open(page, site, head);
        if (late === undefined) return;
        // Past the time for which the script keeps looking.
        await page.clock.runFor(360_000);
        if (late) await page.addScriptTag({ content: late });
        await page.addScriptTag({ url: "/platform.js" });
      };

      await test.step(order, async () => {
        // No answer is no refusal: what happens meanwhile is held, and sent after the yes.
        await visit();
        await push(page, { g: "g-buy", v: 1 });
        await letTimePass(page);
        expect(await idIn(context)).toBeUndefined();
        expect(amounts(site)).toEqual([]);
        await press("Accept");
        await expect.poll(() => amounts(site)).toEqual([1]);
        const id = await idIn(context);

        // The next page gets the stored yes, and the visitor stays the same.
        await visit();
        await buy(page, site, 2);
        expect(await idIn(context)).toBe(id);
        expect(site.selections).toEqual(["a-test:B"]);

        await press("Refuse");
        await expect.poll(() => idIn(context)).toBeUndefined();
        await push(page, { g: "g-buy", v: 3 });
        await letTimePass(page);
        expect(amounts(site)).toEqual([1, 2]);

        // A stored refusal erases an id that is still there.
        await context.addCookies([{ name: "waxwing_id", value: "left-over", url: site.url }]);
        await visit();
        await letTimePass(page);
        await expect.poll(() => idIn(context)).toBeUndefined();
        await press("Accept");
        await buy(page, site, 4);

        await press("Refuse");
        await expect.poll(() => idIn(context)).toBeUndefined();
        await context.clearCookies();
        site.batches = [];
      });
    }
  });
}

test("the script's own memory of a yes does not stand in for the platform", async ({ site, page }) => {
  await publish(site, "cookiebot");
  await open(page, site, TAG + inline(PLATFORMS.cookiebot.script()));
  await page.getByText("Accept").click();
  await buy(page, site, 1);
  await open(page, site, TAG);
  await push(page, { g: "g-buy", v: 2 });
  await letTimePass(page);
  expect(amounts(site)).toEqual([1]);
  await page.addScriptTag({ content: PLATFORMS.cookiebot.script() });
  await expect.poll(() => amounts(site)).toEqual([1, 2]);
});

test("a platform that throws harms nothing, and is followed once it works", async ({ site, page }) => {
  await publish(site, "tcf");
  await open(page, site, inline('window.__tcfapi = () => { throw new Error("Not ready"); };') + TAG);
  await letTimePass(page);
  site.routes["/platform.js"] = PLATFORMS.tcf.script();
  await page.addScriptTag({ url: "/platform.js" });
  await page.getByText("Accept").click();
  await buy(page, site, 1);
});

test("a platform that never comes is not looked for forever", async ({ site, page }) => {
  await publish(site, "tcf");
  const counter = 'var looks = 0; Object.defineProperty(window, "__tcfapi", { get() { looks++; } });';
  await open(page, site, inline(counter) + TAG);
  await page.clock.runFor(600_000);
  const looks = await page.evaluate("looks");
  expect(looks).toBeLessThan(60);
  await page.clock.runFor(3_600_000);
  expect(await page.evaluate("looks")).toBe(looks);
});

test("TCF needs each purpose, from either list, unless the GDPR does not apply", async ({
  site,
  page,
  context,
}) => {
  await publish(site, { name: "tcf", purposes: [1, 10] });
  site.routes["/platform.js"] = PLATFORMS.tcf.script();
  await open(page, site, `<script src="/platform.js"></script>${TAG}`);
  const isTrackedAfter = async (code) => {
    await page.evaluate(code);
    return !!(await idIn(context));
  };
  expect(await isTrackedAfter("consentTo([1, 8])")).toBe(false);
  expect(await isTrackedAfter("consentTo([1], [10])")).toBe(true);
  // Opening the dialog again takes nothing back.
  expect(await isTrackedAfter('cmpApi.update("", true)')).toBe(true);
  expect(await isTrackedAfter("consentTo([10])")).toBe(false);
  expect(await isTrackedAfter("cmpApi.update(null)")).toBe(true);
});

test("OneTrust follows the group that is named", async ({ site, page, context }) => {
  await publish(site, { name: "onetrust", group: "C0003" });
  await open(page, site, inline('var OnetrustActiveGroups = ",C0001,C0002,";') + TAG);
  expect(await idIn(context)).toBeUndefined();
  await open(page, site, inline('var OnetrustActiveGroups = ",C0001,C0003,";') + TAG);
  await buy(page, site, 1);
});

test.describe("Google Consent Mode", () => {
  const command = (action, value, more = {}) =>
    `gtag("consent", "${action}", ${JSON.stringify({ analytics_storage: value, ...more })});`;
  const GRANT = command("update", "granted");
  const DENY = command("update", "denied");

  test("a denial that the stored yes replaces costs the visitor nothing", async ({ site, page, context }) => {
    await publish(site, "google");
    await open(page, site, inline(GTAG + GRANT) + TAG);
    await buy(page, site, 0);
    const id = await idIn(context);
    const heads = [
      inline(GTAG + DENY + GRANT) + TAG,
      TAG + inline(GTAG + DENY, GRANT),
      TAG + inline(`dataLayer = []; ${GTAG + DENY + GRANT}`),
      TAG + inline(`${GTAG + DENY} setTimeout(() => { ${GRANT} }, 1500);`),
      TAG + inline(GTAG + GRANT, DENY + GRANT),
      TAG + inline(GTAG + GRANT, 'gtag("consent", "update", { ad_storage: "denied" });'),
    ];
    for (const [index, head] of heads.entries()) {
      await open(page, site, head);
      await letTimePass(page);
      await buy(page, site, index + 1);
      expect(await idIn(context), head).toBe(id);
    }
    expect(site.selections).toEqual(["a-test:B"]);
  });

  test("only a yes that holds for this visitor is one", async ({ site, page, context }) => {
    await publish(site, "google");
    const granted = command("default", "granted");
    const tagState = (entry) =>
      `var google_tag_data = { ics: { entries: { analytics_storage: ${entry} } } };`;
    const deniedInSpain = command("default", "denied", { region: ["ES"] });
    const cases = [
      [[GTAG], false],
      [[GTAG + granted], true],
      [[GTAG + granted, deniedInSpain], false],
      [[GTAG + command("default", "granted", { region: ["US"] })], false],
      [[GTAG + granted + deniedInSpain, tagState("{ default: true }")], true],
      [[GTAG + granted, DENY], false],
      [
        [
          GTAG + command("default", "granted", { wait_for_update: 2000 }),
          `setTimeout(() => { ${DENY} }, 1500)`,
        ],
        false,
      ],
      [[GTAG + GRANT + DENY], false],
    ];
    for (const [scripts, isYes] of cases) {
      const head = inline(scripts[0]) + TAG + inline(...scripts.slice(1));
      // A later refusal would erase the id, so the script's own announcement is the witness.
      await open(
        page,
        site,
        inline("var waxwing = [{ onSelection() { window.wasTracked = true; } }]") + head,
      );
      await letTimePass(page);
      expect(await page.evaluate("!!window.wasTracked"), head).toBe(isYes);
      await context.clearCookies();
    }
  });

  test("consent that a Tag Manager template sets is followed", async ({ site, page, context }) => {
    await publish(site, { name: "google", type: "functionality_storage" });
    await open(page, site, TAG);
    site.routes["/gtm.js"] = `
      const entry = { default: false };
      const listeners = [];
      var google_tag_data = {
        ics: { entries: { functionality_storage: entry }, addListener: (_, listener) => listeners.push(listener) },
      };
      function choose(yes) { entry.update = yes; for (const listener of listeners) listener(); }`;
    await page.addScriptTag({ url: "/gtm.js" });
    await letTimePass(page);
    expect(await idIn(context)).toBeUndefined();
    await page.getByText("Accept").click();
    await buy(page, site, 1);
    await page.getByText("Refuse").click();
    await expect.poll(() => idIn(context)).toBeUndefined();
  });

  test("a data layer of another name is followed", async ({ site, page }) => {
    await publish(site, { name: "google", dataLayer: "shopLayer" });
    await open(page, site, TAG + inline(GTAG.replaceAll("dataLayer", "shopLayer") + GRANT));
    await buy(page, site, 1);
  });
});
