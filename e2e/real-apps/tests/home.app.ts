import { ALWAYS_B } from "../../../test/projects.ts";
import { expect, test } from "../support/fixtures.ts";
import {
  expectOriginal,
  expectUntouchedAbout,
  expectVariation,
  homeProject,
  ORIGINAL_LOOK,
  VARIATION_LOOK,
} from "../support/home-variation.ts";
import { watchScreen } from "../support/screen.ts";
import { BUNDLE_DELAYS, expectCountedOnce, route, visit } from "../support/visit.ts";

const ALWAYS_A = [{ code: "A" }, { code: "B", weight: 0 }];

const ORIGINAL = { look: ORIGINAL_LOOK, expectHome: expectOriginal, offer: "plans" };
const VARIATION = { look: VARIATION_LOOK, expectHome: expectVariation, offer: "sale" };

/** The bare app and the control make the same visit, so that a failure of the variation alone is Waxwing's. */
async function browse(page, site, delayMs, { look, expectHome, offer }) {
  const screen = await watchScreen(page, look);
  const input = page.locator("#name");

  await test.step("hydrate", async () => {
    await visit(page, site, { delayMs, meanwhile: () => input.pressSequentially("Ad") });
    expect.soft(await screen.faults(), "frames until hydration").toEqual({});
    expect.soft(await screen.lostNodes(), "the server's nodes that were dropped").toEqual([]);
    if (delayMs) expect.soft(await input.inputValue(), "text typed before hydration").toBe("Ad");
  });

  await test.step("use the page", async () => {
    await input.fill("Ada");
    for (const count of [0, 1, 2]) {
      if (count) await page.click("#add");
      await expectHome(page, { count, name: "Ada" });
    }
    expect.soft(await screen.faults(), "frames while the app renders").toEqual({});
  });

  await test.step("route away and back", async () => {
    await route(page, "#to-about", "#about");
    await expectUntouchedAbout(page);
    await page.goBack();
    await expectHome(page);
    await page.click("#add");
    await expectHome(page, { count: 1 });
  });

  await test.step("follow the offer", async () => {
    await page.click("#offer");
    await expect(page).toHaveURL(`${site.url}/${offer}`);
    await expect(page.locator(`#${offer}`)).toBeVisible();
  });
}

test("the tag is a blocking script in <head>", async ({ page, site }) => {
  await site.publish(homeProject(ALWAYS_A));
  const html = await (await page.request.get(site.url)).text();
  expect(html.split("</head>")[0]).toMatch(/<script src="\/waxwing\.js"( data-hid="\w+")?><\/script>/);
});

test("the bare app works", async ({ page, site }) => {
  site.routes["/waxwing.js"] = "";
  await browse(page, site, 600, ORIGINAL);
});

for (const delayMs of BUNDLE_DELAYS) {
  test(`the control works, with bundles ${delayMs} ms late`, async ({ page, site }) => {
    await site.publish(homeProject(ALWAYS_A));
    await browse(page, site, delayMs, ORIGINAL);
    await expectCountedOnce(site, "A", "g-offer");
  });

  test(`every visual action works, with bundles ${delayMs} ms late`, async ({ page, site }) => {
    await site.publish(homeProject(ALWAYS_B));
    await browse(page, site, delayMs, VARIATION);
    await expectCountedOnce(site, "B", "g-offer");
  });
}

// SvelteKit loads its bundles with import(), which the load event does not wait for, so the page looks finished.
test("every visual action works, with bundles long after the load event", { tag: "@sveltekit" }, async ({
  page,
  site,
}) => {
  await site.publish(homeProject(ALWAYS_B));
  await browse(page, site, 14_000, VARIATION);
  await expectCountedOnce(site, "B", "g-offer");
});

// Routers change the address before or after they render, and some take several frames between the two.
test("each page that the router brings is right from its first frame", async ({ page, site }) => {
  await site.publish(homeProject(ALWAYS_B));
  const screen = await watchScreen(page, VARIATION_LOOK);
  await visit(page, site, { path: "/about" });

  await route(page, "#to-home", "#home");
  await expectVariation(page);
  expect.soft(await screen.faults(), "frames on arriving by a link").toEqual({});

  await route(page, "#to-about", "#about");
  await expectUntouchedAbout(page);
  expect.soft(await screen.faults(), "frames on leaving by a link").toEqual({});

  await page.goBack();
  await expectVariation(page);
  // On Back and Forward the address changes first, so the page that is being left can show the next one's
  // changes for a frame or two. The page that arrives must be right from its first frame.
  const faults = Object.keys(await screen.faults()).filter((fault) => !fault.startsWith("main:not(#home)"));
  expect.soft(faults, "frames on arriving by Back").toEqual([]);

  await page.goForward();
  await expectUntouchedAbout(page);
});

test("the check of frames does notice the original", async ({ page, site }) => {
  await site.publish(homeProject(ALWAYS_A));
  const screen = await watchScreen(page, VARIATION_LOOK);
  await visit(page, site);
  expect(Object.keys(await screen.faults())).toEqual(
    expect.arrayContaining([
      '#headline says "Original" at /',
      "#extra is hidden at /",
      "#headline ~ #count shows at /",
      "#add lacks its color at /",
    ]),
  );
});
