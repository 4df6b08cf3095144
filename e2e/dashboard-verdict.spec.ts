import { readFileSync } from "node:fs";
import { crowd, dayAgo, TWO_WEEKS } from "../test/crowds.ts";
import { agent, script } from "../test/projects.ts";
import { audit, KEYS, press, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

const CHOICES = [
  { code: "A", name: "Original" },
  { code: "B", name: "Free shipping" },
];
const CLICK = { code: "g-click", name: "Clicks" };
const BUY = { code: "g-buy", name: "Purchases", limit: 100, value: { currency: "EUR" } };

/** A server, and a way to send it simulated visitors over two weeks. */
async function serveTest(serve, goals, fields = {}) {
  const server = await serve({
    goals,
    agents: [agent(script("void 1", { selector: "h1" }), {}, { name: "Test", choices: CHOICES, ...fields })],
  });
  const post = (body) => fetch(`${server.url}/events`, { method: "POST", body: JSON.stringify(body) });
  const send = (choice, size, converted, goal, more) =>
    crowd({ post }, choice, size, converted, { ...TWO_WEEKS, goal, ...more });
  return { ...server, send, results: `${server.url}/#/agents/a-test/results` };
}

const verdictOf = (page) => page.getByRole("region", { name: "Verdict" });
const rowsOf = (page) => page.getByRole("region", { name: "Table: Variations" }).locator("tbody tr");

test("a winner that harms another goal says so on the page, in the CSV, and before it is shipped", async ({
  page,
  serve,
}) => {
  const { send, results } = await serveTest(serve, [CLICK, BUY]);
  const [click, buy] = [{ g: "g-click" }, { g: "g-buy", v: 50 }];
  await send("A", 1000, 200, [click, buy]);
  await send("A", 1000, 200, click);
  await send("B", 1000, 100, [click, buy]);
  await send("B", 1000, 460, click);
  await signIn(page, results);
  await expect(verdictOf(page)).toContainText(
    "Free shipping (B) wins on this goal, but it harms Purchases (-50.0%).",
  );
  await expect(rowsOf(page)).toHaveText([
    /^Clicks Decides/,
    /^A Original2,00040020.00%Control/,
    /^B Free shipping2,00056028.00%\+40.0%/,
    /^Purchases Guardrail/,
    /10.00%€5.00200 × €50.00 = €10,000.00Control/,
    /5.00%€2.50100 × €50.00 = €5,000.00-50.0%/,
  ]);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download CSV" }).click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toContain(
    "Test,Purchases,B,Free shipping,2000,100,5,100,5000,EUR,50,2.5,-50,",
  );

  await press(page, "Ship");
  await expect(page.getByRole("dialog")).toContainText("B does worse on another goal");
  await press(page, "Ship to everyone");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await page.reload();
  await expect(page.getByRole("list", { name: "Changes to the test" })).toContainText(
    "Shipped Free shipping (B)",
  );
  await expect(verdictOf(page)).toContainText("Goals stopped counting");
  await expect(page.locator("canvas")).toBeVisible();
  await audit(page, "verdict-harm");
});

test("an outlier is capped from its warning, and the verdict follows", async ({ page, serve }) => {
  const { send, results, read } = await serveTest(serve, [BUY]);
  await send("A", 1999, 200, { g: "g-buy", v: 50 });
  await send("A", 1, 1, { g: "g-buy", v: 20_000 }, { daysAgo: 12 });
  await send("B", 2000, 320, { g: "g-buy", v: 50 });
  await signIn(page, results);
  await expect(verdictOf(page)).toContainText("one outlier of about €20,000");
  await audit(page, "verdict-outlier");
  await press(page, "Cap the orders");
  await expect(page.getByLabel("Cap: a larger order")).toHaveValue("200");
  await audit(page, "goal-dialog", "dialog");
  await press(page.getByRole("dialog"), "Save and recount");
  await expect(verdictOf(page)).toContainText("Free shipping (B) is a winner");
  expect(JSON.parse(read("waxwing.json")).goals[0].value).toEqual({ currency: "EUR", cap: 200 });
});

test("the planner gives a test its plan, and the page then shows its progress and its last day", async ({
  page,
  serve,
}) => {
  const { send, results, read, url } = await serveTest(serve, [{ ...CLICK, windowDays: 2 }]);
  await send("A", 1400, 70, { g: "g-click" });
  await send("B", 1400, 84, { g: "g-click" });
  await signIn(page, results);
  await page.getByLabel("Lift to detect").fill("20");
  await expect(page.locator("output")).toContainText("at most 19,736 visitors in all, or 99 days");
  await press(page, "Use as the plan");
  await press(page, "Save");
  await expect.poll(() => JSON.parse(read("agents/000.json")).plan).toEqual({ lift: 0.2, visitors: 19_736 });
  await expect(verdictOf(page)).toContainText(
    "2,800 of at most 19,736 planned visitors. At 200 visitors a day, expect a verdict by",
  );
  await expect(page.getByRole("progressbar")).toHaveAttribute("value", "2800");
  const { data } = await (
    await fetch(`${url}/admin/default/results/a-test?apikey=${KEYS.WAXWING_READ_KEY}`)
  ).json();
  expect(data.progress.endsOn).toBe(dayAgo(-88));
  await audit(page, "verdict-plan");
  await page.setViewportSize({ width: 390, height: 800 });
  await audit(page, "verdict-plan-narrow");
});

test("a new goal with a value counts every order, and has a cap", async ({ page, serve }) => {
  const { url, read } = await serveTest(serve, []);
  await signIn(page, `${url}/#/goals`);
  await press(page, "New goal");
  await page.getByLabel("Name").fill("Order");
  await page.getByLabel("It is reached by").selectOption("code");
  await page.getByLabel("It has a value").check();
  await press(page.getByRole("dialog"), "Save");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect(JSON.parse(read("waxwing.json")).goals).toMatchObject([{ limit: 1000, value: { cap: 1000 } }]);
});
