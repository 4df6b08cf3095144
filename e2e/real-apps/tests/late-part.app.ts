// A part of the page that hydrates by itself, after the rest.
import { agent, setText } from "../../../test/projects.ts";
import { sleep } from "../../support/fixtures.ts";
import { expect, test } from "../support/fixtures.ts";
import { watchScreen } from "../support/screen.ts";
import { BUNDLE_DELAYS, expectCountedOnce, hydrated, visit } from "../support/visit.ts";

const PROJECT = {
  goals: [{ code: "g-like", on: { click: "#like" } }],
  agents: [
    agent([
      setText("h1", "Variation headline"),
      setText("#title", "Variation title"),
      { module: "wa-set-html", selector: "#quote", html: "<b>Variation</b> quote" },
      { module: "wa-insert", selector: "#title", html: '<p class="note">Variation note</p>' },
      { module: "wa-move", selector: "#likes", target: "#title", position: "before" },
    ]),
  ],
};

const LOOK = {
  always: "#nav a, main, main [id]:not(#author, template), main .note",
  neverText: "Original",
  never: ["#title + :not(.note)", "#title ~ #likes"],
};

async function like(page, screen) {
  await hydrated(page, "reviewsHydrated");
  await page.click("main #like");
  await expect(page.locator("#likes")).toHaveText("Likes 1");
  expect.soft(await screen.faults(), "frames").toEqual({});
  expect.soft(await screen.lostNodes(), "the server's nodes that were dropped").toEqual([]);
}

async function expectVariation(page, site) {
  await expect(page.locator("h1, #reviews > *")).toHaveText(
    ["Variation headline", "Likes 1", "Variation title", "Variation note", "Variation quote", "Like"],
    { useInnerText: true },
  );
  await expectCountedOnce(site, "B", "g-like");
}

test("the bare app's late part works", { tag: ["@next", "@nuxt"] }, async ({ page, site }) => {
  site.routes["/waxwing.js"] = "";
  const screen = await watchScreen(page, { always: "main [id]:not(template)" });
  await visit(page, site, { path: "/late" });
  await page.locator("main #like").scrollIntoViewIfNeeded();
  await like(page, screen);
});

for (const delayMs of BUNDLE_DELAYS)
  test(`a Suspense boundary streams late, with bundles ${delayMs} ms late`, { tag: "@next" }, async ({
    page,
    site,
  }) => {
    await site.publish(PROJECT);
    const screen = await watchScreen(page, LOOK);
    await visit(page, site, { path: "/late", delayMs });
    await like(page, screen);
    await expectVariation(page, site);
  });

// Readers scroll at once, after a glance, or long after the page has loaded and gone quiet.
for (const [delayMs, readingMs] of [...BUNDLE_DELAYS.map((delay) => [delay, 0]), [0, 4000], [0, 12_000]])
  test(`a component hydrates when scrolled to after ${readingMs} ms, with bundles ${delayMs} ms late`, {
    tag: "@nuxt",
  }, async ({ page, site }) => {
    await site.publish(PROJECT);
    const screen = await watchScreen(page, LOOK);
    await visit(page, site, { path: "/late", delayMs });
    await sleep(readingMs);
    expect(await page.evaluate("window.reviewsHydrated"), "hydrated before it was seen").toBeUndefined();
    await page.locator("#like").scrollIntoViewIfNeeded();
    await like(page, screen);
    await expectVariation(page, site);
  });
