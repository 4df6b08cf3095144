import { ALWAYS_B, agent, onPath, setText } from "../test/projects.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const project = (settings = {}) => ({
  goals: [{ code: "g-buy", limit: 9, value: {} }],
  agents: [agent(setText("h1", "Variation"), { conds: onPath("/") })],
  ...settings,
});
const H1 = "<h1>Original</h1>";
const buy = (v) => ({ g: "g-buy", v });
const amounts = (site) => site.goals.map(({ v }) => v);
const queued = (...items) => html(H1, `<script>waxwing = ${JSON.stringify(items)}</script>${TAG}`);
const stored = (page) => page.evaluate(() => [document.cookie, ...Object.keys(localStorage)].join(""));

for (const consent of ["required", "not-required"]) {
  test(`a yes after a no counts what is shown, and no goal from before (${consent})`, async ({
    page,
    site,
  }) => {
    await site.publish(project({ consent }), H1);
    site.status = "down";
    await page.goto(site.url);
    await push(page, buy(1));
    await push(page, { consent: false });
    site.status = 200;
    await push(page, buy(2));
    await push(page, { consent: true });
    await push(page, buy(3));
    await page.goto(`${site.url}/thanks`);
    await push(page, buy(4));
    await expect.poll(() => amounts(site)).toEqual([3, 4]);
    expect([site.selections, site.visitors.length]).toEqual([["a-test:B"], 1]);
  });
}

test("so does a selection that the page asked for", async ({ page, site }) => {
  await site.publish(
    project({ consent: "required", agents: [{ code: "a-api", status: "running", choices: ALWAYS_B }] }),
    H1,
  );
  await page.goto(site.url);
  await page.evaluate(() => window.waxwing.exec([{ a: "a-api" }, { g: "g-buy", v: 1 }]));
  await push(page, { consent: false });
  await push(page, { consent: true });
  await page.evaluate(() => window.waxwing.exec([{ g: "g-buy", v: 2 }]));
  await expect.poll(() => [site.selections, amounts(site)]).toEqual([["a-api:B"], [2]]);
});

test("a no and a yes that both waited for the script keep the visitor", async ({ page, site }) => {
  await site.publish(project({ consent: "required" }));
  site.routes["/"] = queued({ consent: true });
  site.routes["/thanks"] = queued({ consent: false }, buy(1), { consent: true }, buy(2));
  await page.goto(site.url);
  await page.goto(`${site.url}/thanks`);
  await expect.poll(() => site.goals).toEqual([{ ...buy(2), sels: { "a-test": "B" } }]);
  expect(site.visitors).toHaveLength(1);
});

for (const [name, settings, otherHost] of [
  ["tab", {}, "www.shop"],
  ["subdomain", { cookieDomain: "shop.localhost" }, "pay.shop"],
]) {
  test(`a withdrawal in another ${name} stops this one, retries included`, async ({
    page,
    site,
    context,
  }) => {
    await site.publish(project({ consent: "required", ...settings }), H1);
    await page.goto(site.at("www.shop"));
    await push(page, { consent: true });
    await expect.poll(() => site.selections).toHaveLength(1);
    const other = await context.newPage();
    await other.goto(`${site.at(otherHost)}/privacy`);
    site.status = 503;
    await push(page, buy(1));
    await expect.poll(() => site.attempts).toHaveLength(2);
    await push(other, { consent: false });
    await expect.poll(() => page.evaluate(() => document.cookie)).toBe("");
    if (!settings.cookieDomain) await expect.poll(() => stored(page)).toBe("");
    site.status = 200;
    await page.evaluate(() => dispatchEvent(new Event("online")));
    await push(page, buy(2));
    await quiet();
    expect([amounts(site), await context.cookies()]).toEqual([[], []]);
    // A copy that is left on a subdomain is what brings a visitor back when their cookies have only expired.
    expect(await stored(page)).toBe(settings.cookieDomain ? "waxwing_state" : "");
  });
}

for (const [globalPrivacyControl, selections] of [
  [undefined, ["a-test:B"]],
  ["tracking", []],
]) {
  test(`Global Privacy Control stops ${globalPrivacyControl ?? "forwarding"}`, async ({ page, site }) => {
    await site.publish(project({ dataLayer: "dataLayer", globalPrivacyControl }), H1);
    await page.addInitScript(() => Object.defineProperty(navigator, "globalPrivacyControl", { value: true }));
    await page.goto(site.url);
    await quiet();
    await expect.poll(() => site.selections).toEqual(selections);
    expect(await page.evaluate(() => window.dataLayer ?? [])).toEqual([]);
  });
}

test("two tabs that both waited for consent are one visitor", async ({ page, site, context }) => {
  await site.publish(project({ consent: "required" }), H1);
  const other = await context.newPage();
  await page.goto(site.url);
  await other.goto(site.url);
  await push(other, { consent: true });
  await expect.poll(() => page.evaluate(() => !!localStorage.waxwing_state)).toBe(true);
  await push(page, { consent: true });
  await page.goto(`${site.url}/thanks`);
  await push(page, buy(1));
  await expect.poll(() => site.goals).toEqual([{ ...buy(1), sels: { "a-test": "B" } }]);
  expect([site.visitors.length, site.selections.length]).toEqual([1, 1]);
});
