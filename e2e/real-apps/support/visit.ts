import { frames, sleep } from "../../support/fixtures.ts";
import { expect } from "./fixtures.ts";

export const BUNDLE_DELAYS = [0, 600, 3000];

/** Each app sets `hydrated` on the window, and its late part sets `reviewsHydrated`. */
export const hydrated = (page, flag = "hydrated") => page.waitForFunction((name) => window[name], flag);

/**
 * Opens a page whose bundles come `delayMs` late, and waits until it has hydrated. If they are late at all, they
 * also wait for a paint and for `meanwhile`, so that a slow machine cannot change the order.
 */
export async function visit(page, site, { path = "/", delayMs = 0, meanwhile = undefined } = {}) {
  const opened = page.goto(site.url + path, { waitUntil: "commit" });
  if (delayMs) {
    const beforeHydration = async () => {
      await page.locator("#nav").waitFor({ state: "attached" });
      await frames(page);
      await meanwhile?.();
      expect(await page.evaluate("window.hydrated"), "hydrated without its bundles").toBeUndefined();
    };
    site.bundlesReady = opened.then(() => Promise.all([sleep(delayMs), beforeHydration()]));
  }
  await Promise.all([opened, site.bundlesReady]);
  await hydrated(page);
}

/** Clicks a link, and checks that the app's router followed it without loading a new document. */
export async function route(page, link, destination) {
  const timeOrigin = await page.evaluate("performance.timeOrigin");
  await page.click(link);
  await expect(page.locator(destination)).toBeVisible();
  expect(await page.evaluate("performance.timeOrigin"), "the same document").toBe(timeOrigin);
}

/** Events leave in order, so once the last click's goal has come, no earlier selection or error is on its way. */
export async function expectCountedOnce(site, choice, goal) {
  await expect.poll(() => site.goals).toEqual([{ g: goal, sels: { "a-test": choice } }]);
  expect({ selections: site.selections, errors: site.errors }).toEqual({
    selections: [`a-test:${choice}`],
    errors: [],
  });
}
