import { agent, setText } from "../../test/projects.ts";
import { sleep } from "../support/fixtures.ts";
import { expect, flicker, html, STEADY, test } from "./fixtures.ts";

const ALWAYS_A = [{ code: "A" }, { code: "B", weight: 0 }];

test.beforeEach(async ({ site }) => {
  await site.publish({
    prehideMs: 30_000,
    agents: [agent(setText("h1", "Variation"), {}, { choices: ALWAYS_A })],
  });
  // With less text, WebKit would not paint before the page has loaded.
  site.routes["*"] = html(`<h1>Original</h1><p>${"Some text. ".repeat(60)}</p>`);
});

test("a preview lasts across pages, is reported apart, and ends from the bar", async ({ visitor, site }) => {
  await visitor.visit(`${site.url}/?keep=a%20b&waxwing-preview=a-test:B`);
  await visitor.expectText("h1").toBe("Variation");
  await visitor.expect("location.search").toBe("?keep=a%20b");
  await visitor.visit(`${site.url}/other`);
  await visitor.expectText("h1").toBe("Variation");
  await visitor.click("* >>> button", "End preview");
  await visitor.expectText("h1").toBe("Original");
  await expect.poll(() => site.events.filter(({ qa }) => !qa)).toMatchObject([{ a: "a-test", c: "A" }]);
});

test("a preview shows no frame of the original when the QA file is 600 ms late", async ({
  visitor,
  site,
}) => {
  site.routes["/waxwing-qa.js"] = (response) =>
    sleep(600).then(() => response.end(site.build.files["waxwing-qa.js"]));
  await visitor.visit(`${site.url}/?waxwing-preview=a-test:B`);
  await visitor.expectText("h1").toBe("Variation");
  expect(await flicker(visitor)).toEqual(STEADY);
  await visitor.expect("document.querySelector('h1').checkVisibility({ opacityProperty: true })").toBe(true);
});
