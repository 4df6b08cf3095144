import { audit, press, serveWithCounts, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

const RESULTS = "/#/agents/a-test/results?dataset=first-party";

const card = (page, name) => page.locator(".card", { has: page.getByRole("heading", { name }) });

/** Changes the server's answers to those requests, until the returned function is called. */
async function spoil(page, url, change) {
  await page.route(url, async (route) => {
    const json = await (await route.fetch()).json();
    change(json.data);
    await route.fulfill({ json });
  });
  return () => page.unroute(url);
}

for (const language of ["en-US@posix", "C", ""]) {
  test(`the language "${language}" costs nothing, not even the chart`, async ({ page, serve }) => {
    const server = await serveWithCounts(serve);
    await page.addInitScript(
      (value) => Object.defineProperty(Navigator.prototype, "language", { get: () => value }),
      language,
    );
    await signIn(page, server.url + RESULTS);
    await expect(card(page, "Over time").locator("canvas")).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a library that does not load costs only its own part", async ({ page, serve }) => {
  const server = await serveWithCounts(serve);
  await page.route(/\/(plot|code-editor)-\w+\.js$/, (route) => route.fulfill({ status: 404 }));
  await signIn(page, server.url + RESULTS);
  await expect(card(page, "Over time").getByRole("alert")).toContainText("reload the page");
  await expect(page.getByRole("row", { name: /^A / }).first()).toContainText("3,000");
  await audit(page, "results-without-chart");

  await page.getByRole("link", { name: "Setup" }).click();
  await expect(page.locator(".field").getByRole("alert").first()).toContainText("reload the page");
  await expect(page.getByRole("button", { name: "Open the visual editor" })).toBeVisible();
});

test("an error among the figures leaves the verdict, and unsaved work", async ({ page, serve }) => {
  const server = await serveWithCounts(serve);
  await signIn(page, `${server.url}/#/agents/a-test`);
  await page.getByLabel("Weight of B").fill("3");
  const mend = await spoil(page, /\/results\/a-test/, (result) => delete result.days);
  await page.goto(server.url + RESULTS);
  await expect(page.getByRole("alert")).toContainText("This part could not be shown");
  await expect(page.getByRole("region", { name: "Verdict" })).toBeVisible();
  await audit(page, "results-broken");

  await mend();
  await page.getByLabel("Goal", { exact: true }).selectOption("g-join");
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("g-join");
  await press(page, "Try again");
  await expect(page.getByRole("row", { name: /^A / }).first()).toContainText("3,000");
  await press(page, "Save");
  await expect.poll(() => JSON.parse(server.read("agents/000.json")).choices[1].weight).toBe(3);
});

test("an error in one page leaves the way to the others", async ({ page, serve }) => {
  const server = await serveWithCounts(serve);
  await spoil(page, /\/overview$/, (overview) => delete overview.flags);
  await signIn(page, `${server.url}/#/flags`);
  await expect(page.getByRole("alert")).toContainText("This part could not be shown");
  await page.getByRole("link", { name: "Tests" }).click();
  await expect(page.getByRole("link", { name: "Test", exact: true })).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});
