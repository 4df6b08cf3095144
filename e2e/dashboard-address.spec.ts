import { audit, press, serveWithCounts, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

/** Variation A's visitors and conversions. */
const countsOfA = (page) => page.getByRole("row", { name: /^A / }).first().locator("td:nth-child(-n + 3)");

test("a reload, a pasted link and Back keep the filters", async ({ page, context, serve }) => {
  const server = await serveWithCounts(serve);
  await signIn(page, `${server.url}/#/agents/a-test/results`);
  await page.getByLabel("Data set").selectOption("first-party");
  await expect(countsOfA(page)).toHaveText(["3,000", "40"]);
  await page.getByLabel("Goal", { exact: true }).selectOption("g-join");
  await page.getByLabel("From").fill("2026-04-04");
  await page.getByLabel("Lift to detect").clear();
  await page.getByLabel("Lift to detect").pressSequentially("2.05");
  await expect(countsOfA(page)).toHaveText(["2,000", "60"]);
  expect(new URL(page.url()).hash).toBe(
    "#/agents/a-test/results?dataset=first-party&goal=g-join&from=2026-04-04&lift=2.05",
  );

  await page.reload();
  const colleague = await context.newPage();
  await colleague.goto(page.url());
  for (const each of [page, colleague]) {
    await expect(countsOfA(each)).toHaveText(["2,000", "60"]);
    await expect(each.getByLabel("From")).toHaveValue("2026-04-04");
    await expect(each.getByLabel("Lift to detect")).toHaveValue("2.05");
  }

  // All that was typed in one field is one step.
  await page.goBack();
  await expect(page.getByLabel("Lift to detect")).toHaveValue("10");
  await page.goBack();
  await expect(countsOfA(page)).toHaveText(["3,000", "100"]);
  await expect(page.getByLabel("From")).toHaveValue("");
  await page.goForward();
  await expect(countsOfA(page)).toHaveText(["2,000", "60"]);
});

test("a link with a filter that cannot be applied says so", async ({ page, serve }) => {
  const server = await serveWithCounts(serve);
  await signIn(page, `${server.url}/#/agents/a-test/results?dataset=first-party&goal=g-gone&thru=2026-02-30`);
  await expect(page.getByText("these filters are left out: Goal, Through.")).toBeVisible();
  await expect(countsOfA(page)).toHaveText(["3,000", "40"]);
  await audit(page, "results-odd-link");

  // The server refuses this one, and it can still be changed.
  await page.goto(
    `${server.url}/#/agents/a-test/results?dataset=first-party&from=2026-04-04&thru=2026-04-03`,
  );
  await expect(page.getByRole("alert")).toBeVisible();
  await page.getByLabel("From").fill("2026-04-03");
  await expect(countsOfA(page)).toHaveText(["1,000", "10"]);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("unsaved work outlasts tabs and filters, and is not left without a question", async ({
  page,
  serve,
}) => {
  const server = await serveWithCounts(serve);
  await signIn(page, server.url);
  await page.getByRole("link", { name: "Test", exact: true }).click();
  await page.getByLabel("Weight of B").fill("3");
  let questions = 0;
  let isLeaving = false;
  page.on("dialog", (dialog) => {
    questions++;
    return isLeaving ? dialog.accept() : dialog.dismiss();
  });

  await page.getByRole("link", { name: "Results" }).click();
  await page.getByLabel("Data set").selectOption("first-party");
  await page.goBack();
  await page.goBack();
  await expect(page.getByLabel("Weight of B")).toHaveValue("3");
  expect(questions).toBe(0);

  const goals = page.getByRole("navigation").getByRole("link", { name: "Goals" });
  const ways = [
    () => goals.click(),
    () => page.evaluate("history.back()"),
    () => page.evaluate("location.hash = '#/flags'"),
  ];
  for (const [index, leave] of ways.entries()) {
    await leave();
    await expect.poll(() => questions).toBe(index + 1);
    await expect(page).toHaveURL(/#\/agents\/a-test\/setup$/);
    await expect(page.getByLabel("Weight of B")).toHaveValue("3");
  }

  isLeaving = true;
  await goals.click();
  await expect(page.getByRole("heading", { name: "Goals", level: 1 })).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel("Weight of B")).not.toHaveValue("3");
  await press(page, "Sign out");
  await expect(page.getByLabel("Key")).toBeVisible();
});
