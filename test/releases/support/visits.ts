// What visitors do in the shop: once for the recording, and again in the tests.
import { expect } from "@playwright/test";
import { writeStorage } from "./browser-storage.ts";
import { shiftClock } from "./clock.ts";
import { Shop } from "./shop.ts";

/** The name of each project's page API. */
const GLOBALS = { full: "ab", starter: "waxwing" };

export const TOKEN_FLAG = "waxwing-token=simulated-preview-token";

/** Starts the server, and the shop in front of it, and sets the browser's clock to theirs. */
export async function openShop(release, installation, page) {
  await installation.start();
  await page.context().addInitScript(shiftClock, installation.offsetMs);
  return new Shop(installation.server, release.text("site/page.html")).start();
}

export const push = (page, project, item) =>
  page.evaluate(
    ([name, pushed]) => {
      window[name] ||= [];
      window[name].push(pushed);
    },
    [GLOBALS[project], item],
  );

const arrival = (shop, fields) =>
  expect.poll(() => shop.events).toContainEqual(expect.objectContaining(fields));

/** Uses the whole page API, reaches a goal by each trigger, meets an error and is redirected. Returns what the page saw. */
export async function visitEverything(release, page, shop) {
  await page.context().addCookies([{ name: "waxwing_id", value: "sim-shopper", url: shop.url }]);
  await page.addInitScript(release.text("site/before-tag.js"));
  await page.addInitScript(release.text("site/page-api.js"));
  await page.goto(shop.url);
  const seen = await page.evaluate(() => window.usePageApi());
  for (const g of ["g-buy", "g-click", "g-submit", "g-layer", "g-seen"]) await arrival(shop, { g });

  await page.goto(`${shop.url}/thanks`);
  await arrival(shop, { g: "g-thanks" });
  await page.goto(`${shop.url}/broken`);
  await push(page, "full", { inputs: { plan: "pro" } });
  await arrival(shop, { err: "Error: Simulated" });
  await followRedirect(page, shop);
  await arrival(shop, { a: "a-redirect" });
  return seen;
}

export async function followRedirect(page, shop) {
  await page.evaluate((url) => location.assign(url), `${shop.url}/old?from=mail`);
  await page.waitForURL(`${shop.url}/new?from=mail`);
}

export async function previewDraft(page, shop) {
  await page.goto(`${shop.url}/draft?waxwing-preview=a-draft:B&${TOKEN_FLAG}`);
  await expect(page.locator("#draft")).toHaveText("Draft");
  await push(page, "full", { consent: true });
  await arrival(shop, { a: "a-draft", c: "B", p: "f" });
}

/** Gives every new visitor this variation of the headline. */
export const sendEveryoneTo = (installation, choice) =>
  installation.admin("PATCH", "/agents/agent/a-headline", {
    choices: ["A", "B"].map((code) => ({ code, weight: code === choice ? 1 : 0 })),
  });

export async function comeBack(page, shop, storage, path = "/") {
  await page.goto(`${shop.url}/blank`);
  await writeStorage(page, storage);
  await page.goto(shop.url + path);
}
