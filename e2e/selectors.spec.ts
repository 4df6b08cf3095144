import fc from "fast-check";
import { parseSelector } from "../src/project/syntax/selector.ts";
import { expect, test } from "./support/fixtures.ts";

const PIECES =
  `a * .b #c #1 .1 .-x . # > + ~ , [d] [d=e] [d=1] [d="e"] [d^='e'i] [d=] [ ] ( ) :not( :is( :has( :nth-child( 2n+1 odd :first-child :hover :nope ::before :before \\: é @ / ! & % ; { " |`.split(
    " ",
  );

test("check accepts no selector that Chromium refuses", async ({ page }) => {
  const selectors = fc
    .sample(fc.array(fc.constantFrom(...PIECES, " ", " ", ")", "a"), { minLength: 1, maxLength: 5 }), {
      seed: 1,
      numRuns: 40_000,
    })
    .map((pieces) => pieces.join(""));
  const accepted = selectors.flatMap((selector) => {
    try {
      const { css, hint } = parseSelector(selector);
      return [css, `${hint},p`];
    } catch {
      return [];
    }
  });
  expect(accepted.length).toBeGreaterThan(2000);
  const refused = await page.evaluate(
    (all) =>
      all.filter((selector) => {
        try {
          return document.querySelector(selector) && false;
        } catch {
          return true;
        }
      }),
    accepted,
  );
  expect([...new Set(refused)].slice(0, 40)).toEqual([]);
});
