import { test as base, expect } from "@playwright/test";
import { Site } from "./site.ts";

export { expect };

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  site: async ({}, use) => {
    const site = await new Site().start();
    await use(site);
    await site.stop();
  },

  /** Every test also checks that no error reached the page. One that expects some empties this list. */
  pageErrors: [
    async ({ context }, use) => {
      const errors = [];
      context.on("weberror", (error) => errors.push(error.error().message));
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Longer than the script's batching delay, for asserting that nothing more is sent. */
export const quiet = () => sleep(500);

export const frames = (page, count = 3) =>
  page.evaluate(async (left) => {
    while (left--) await new Promise(requestAnimationFrame);
  }, count);

export const push = (page, ...items) => page.evaluate((pushed) => window.waxwing.push(...pushed), items);

export const opacity = (page, selector) =>
  page.locator(selector).evaluate((element) => getComputedStyle(element).opacity);

/**
 * Counts the frames in which text containing "Original" is visible, and those in which an element of
 * class "bystander" is hidden. Returns a function that reads the counts.
 */
export async function probe(page) {
  await page.addInitScript(() => {
    const counts = { original: 0, hidden: 0, frames: 0 };
    window.probe = counts;
    const isVisible = (element) =>
      element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    const all = (root) =>
      [...root.querySelectorAll("*")].flatMap((element) => [
        element,
        ...(element.shadowRoot ? all(element.shadowRoot) : []),
      ]);
    const showsOriginal = (element) =>
      [...element.childNodes].some((node) => node.nodeType === 3 && node.data.includes("Original")) &&
      isVisible(element);
    const tick = () => {
      const elements = all(document);
      counts.frames++;
      if (elements.some(showsOriginal)) counts.original++;
      if (elements.some((element) => element.matches(".bystander") && !isVisible(element))) counts.hidden++;
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  });
  return async () => {
    await frames(page);
    const { original, hidden, frames: seen } = await page.evaluate(() => window.probe);
    expect(seen).toBeGreaterThan(1);
    return { original, hidden };
  };
}

export const STEADY = { original: 0, hidden: 0 };

/** A route that sends its HTML in pieces, with a pause after each. */
export const chunked =
  (pauseMs, ...chunks) =>
  async (response) => {
    for (const chunk of chunks.slice(0, -1)) {
      response.write(chunk);
      await sleep(pauseMs);
    }
    response.end(chunks.at(-1));
  };
