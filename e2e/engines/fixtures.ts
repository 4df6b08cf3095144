import { randomUUID } from "node:crypto";
import { test as base, expect } from "@playwright/test";
import { page, Site, TAG } from "../support/site.ts";
import { launchChromium } from "./driver/chromium.ts";
import { launchFirefox } from "./driver/firefox.ts";
import { whatIsMissing } from "./driver/programs.ts";
import { Visitor } from "./driver/visitor.ts";
import { launchWebKit } from "./driver/webkit.ts";
import { PROBE } from "./probe.ts";

export { STEADY } from "../support/fixtures.ts";
export { flicker, frames } from "./probe.ts";
export { expect, TAG };

const LAUNCHERS = { Chromium: launchChromium, Firefox: launchFirefox, WebKit: launchWebKit };

/** A page with the probe, and then `head`. */
export const html = (body, head = TAG) => page(body, PROBE + head);

export const test = base.extend({
  /** "Chromium", "Firefox" or "WebKit": playwright.config.ts has a project for each. */
  engine: ["Chromium", { option: true, scope: "worker" }],

  /** Firefox takes seconds to start, so one browser serves all the tests of a worker. */
  driver: [
    async ({ engine }, use) => {
      const driver = whatIsMissing(engine) ? undefined : await LAUNCHERS[engine]();
      await use(driver);
      await driver?.quit();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  /** Every test also checks that no error reached a page made by `html`. One that expects some empties `site.pageErrors`. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  site: async ({}, use) => {
    const site = await new Site().start();
    // Cookies are shared between ports, so only a host of its own keeps a test apart from the one before.
    site.url = `http://${randomUUID()}.localhost:${site.port}`;
    site.pageErrors = [];
    site.routes["/page-error"] = (response, request) => {
      site.pageErrors.push(new URL(request.url, site.url).searchParams.get("error"));
      response.end();
    };
    await use(site);
    await site.stop();
    expect(site.pageErrors).toEqual([]);
  },

  // It names `site` so that its pages close before their server does.
  visitor: async ({ engine, driver, site: _ }, use, testInfo) => {
    if (!driver && process.env.WAXWING_REQUIRE_ENGINES === "1") throw new Error(whatIsMissing(engine));
    testInfo.skip(!driver, whatIsMissing(engine));
    const visitor = new Visitor(driver);
    await use(visitor);
    await visitor.reset();
  },
});
