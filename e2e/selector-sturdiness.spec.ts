import { addSelectors } from "./support/editor-selectors.ts";
import { expect, test } from "./support/fixtures.ts";
import { measureSturdiness } from "./support/site-changes.ts";
import { serveTheme } from "./support/themes.ts";

// docs/selectors.md has the method and the figures. With SEED set, they are printed.

const KINDS = ["banner", "wrapper", "reorder", "rename"];
const SEED = Number(process.env.SEED ?? 1);

async function open(page, site, theme) {
  serveTheme(site, theme);
  await page.goto(site.url);
  await addSelectors(page);
}

const share = (counts, outcome) => counts[outcome] / (counts.found + counts.lost + counts.another);
const printed = (counts) =>
  Object.keys(counts).map((outcome) => `${(100 * share(counts, outcome)).toFixed(2)}% ${outcome}`);

for (const theme of ["agency", "shop"]) {
  test(`the ${theme} theme's selectors outlast harmless changes`, async ({ page, site }) => {
    await open(page, site, theme);
    let another = 0;
    for (const kind of KINDS) {
      const { all, outsideTwins } = await page.evaluate(measureSturdiness, {
        kind,
        seed: SEED,
        changes: 100,
      });
      if (process.env.SEED)
        console.log(`${theme} ${kind}: ${printed(all)}; outside twins: ${printed(outsideTwins)}`);
      expect.soft(share(all, "found"), kind).toBeGreaterThanOrEqual(0.9);
      // When exact twins change places, the page is the same as before, and no selector can follow one of them.
      expect.soft(share(kind === "reorder" ? outsideTwins : all, "another"), kind).toBeLessThanOrEqual(0.01);
      another += share(all, "another") / KINDS.length;
    }
    expect(another).toBeLessThanOrEqual(0.01);
  });
}

/** An element to click, and a selector for all that are like it. */
const ALIKE = {
  shop: [
    [".col:nth-child(2) .btn", ".col:not(:nth-child(1), :nth-child(6)) .btn"],
    ["h5", "h5"],
    [".card-body > div", ".card-body > div"],
    [".card-body span", ".card-body span"],
    ["nav .btn", undefined],
  ],
  agency: [
    [".portfolio-caption-heading", ".portfolio-caption-heading"],
    [".nav-link", ".nav-link"],
    ["#team h4", "#team h4"],
    ["#services p", "#services p"],
    ["header .btn", undefined],
  ],
};

for (const [theme, cases] of Object.entries(ALIKE)) {
  test(`"all like this" finds what a marketer means in the ${theme} theme`, async ({ page, site }) => {
    await open(page, site, theme);
    for (const [clicked, meant] of cases) {
      const [found, expected] = await page.evaluate(
        ([one, all]) => {
          const { selectorForAllLike, matchesOf } = window.selectors;
          const elements = [...document.querySelectorAll("*")];
          return [selectorForAllLike(document.querySelector(one)), all].map(
            (selector) => selector && matchesOf(selector).map((match) => elements.indexOf(match)),
          );
        },
        [clicked, meant],
      );
      expect(found, clicked).toEqual(expected);
    }
  });
}
