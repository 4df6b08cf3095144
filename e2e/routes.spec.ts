import config from "../playwright.config.ts";
import { agent, onPath, script, setText } from "../test/projects.ts";
import { expect, quiet, test } from "./support/fixtures.ts";

// Playwright turns the back-forward cache off unless told otherwise.
test.use({
  launchOptions: { ...config.use.launchOptions, ignoreDefaultArgs: ["--disable-back-forward-cache"] },
});

const LOGGED = script("(window.log ||= []).push('run'); cleanup(() => log.push('cleanup'))");
const go = (page, method, url) => page.evaluate(([name, to]) => history[name](null, "", to), [method, url]);
const log = (page) => page.evaluate(() => window.log);

test("routing in, out and back applies, reverts and applies again, with one selection", async ({
  page,
  site,
}) => {
  const conds = [["or", ["${v.loc.path}", "is", "/in"], ["${v.loc.hash}", "is", "#/in"]]];
  await site.publish(
    { agents: [agent([setText("h1", "Variation"), LOGGED], { conds })] },
    "<h1>Original</h1>",
  );
  await page.goto(site.url);
  for (const [step, text] of [
    [() => go(page, "pushState", "/in"), "Variation"],
    [() => go(page, "replaceState", "/in"), "Variation"],
    [() => go(page, "replaceState", "/in?utm=1#anchor"), "Variation"],
    [() => go(page, "pushState", "/out"), "Original"],
    [() => page.goBack(), "Variation"],
    [() => go(page, "replaceState", "/out"), "Original"],
    [() => page.evaluate(() => location.assign("#/in")), "Variation"],
    [() => page.goBack(), "Original"],
  ]) {
    await step();
    await expect(page.locator("h1")).toHaveText(text);
  }
  expect(await log(page)).toEqual(["run", "cleanup", "run", "cleanup", "run", "cleanup"]);
  await quiet();
  expect(site.batches.flatMap(({ events }) => events)).toHaveLength(1);
});

test("a page restored from the back-forward cache keeps working", async ({ page, site }) => {
  await site.publish(
    { goals: [{ code: "g" }], agents: [agent([setText("h1", "Variation"), LOGGED], { conds: onPath("/") })] },
    '<h1>Original</h1><a href="/out">Out</a><script>onpageshow = (event) => { if (event.persisted) waxwing.push({ g: "g" }) }</script>',
  );
  await page.goto(site.url);
  await quiet();
  await page.click("a");
  await expect(page.locator("h1")).toHaveText("Original");
  await page.evaluate(() => history.back());
  await expect.poll(() => site.goals).toHaveLength(1);
  const session = await page.context().newCDPSession(page);
  const { result } = await session.send("Runtime.evaluate", {
    returnByValue: true,
    expression: `{ const before = document.body.firstChild.textContent; history.pushState(null, "", "/next"); [before, document.body.firstChild.textContent, log] }`,
  });
  expect(result.value).toEqual(["Variation", "Original", ["run", "cleanup"]]);
  expect(site.selections).toEqual(["a-test:B"]);
});

test("between matching routes, a script follows new content but never doubles its change", async ({
  page,
  site,
}) => {
  const agents = [
    agent(script("element.append('!')", { selector: "h1" })),
    agent(script("element.append('!')", { selector: "header" }), {}, { code: "a-header" }),
  ];
  await site.publish({ agents }, "<header>Shop</header><h1>One</h1>");
  await page.goto(site.url);
  await go(page, "pushState", "/two");
  await page.evaluate(() =>
    Object.assign(document.querySelector("h1").firstChild, { data: "Two" }).nextSibling.remove(),
  );
  await expect(page.locator("header, h1")).toHaveText(["Shop!", "Two!"]);
});

test("eligibility is asked again on each route, after the app has rendered it", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(setText("h1", "Sale"), { selector: "p", js: "return element.textContent > 50" })] },
    "<h1>Product</h1><p>99</p>",
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Sale");
  await page.evaluate(() => {
    history.pushState(null, "", "/cheap");
    document.querySelector("p").textContent = "5";
  });
  await expect(page.locator("h1")).toHaveText("Product");
});

test("routes made with the Navigation API are followed", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(setText("h1", "Variation"), { conds: onPath("/in") })] },
    "<h1>Original</h1>",
  );
  await page.goto(site.url);
  await page.evaluate(() => {
    navigation.onnavigate = (event) => event.intercept();
    navigation.navigate("/in");
  });
  await expect(page.locator("h1")).toHaveText("Variation");
});
