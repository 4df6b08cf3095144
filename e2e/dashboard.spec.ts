import { agent, EVEN, script, setText, writeFiles } from "../test/projects.ts";
import { audit, confirm, KEYS, press, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

test.setTimeout(150_000);

const SHOP = `<title>Shop</title><main class="css-1x9z3k"><section class="hero"><h1 class="sc-bdVaJa">Original headline</h1>
  <a class="cta" href="/cart"><span>Buy now</span></a></section></main>`;

test("a marketer goes from signing in to results, with no terminal", async ({
  page,
  context,
  browser,
  site,
  serve,
}) => {
  const server = await serve();
  await page.goto(server.url);
  await page.getByLabel("Key").fill("wrong");
  await press(page, "Sign in");
  await expect(page.getByRole("alert")).toContainText("neither the admin key");
  await audit(page, "sign-in");
  await signIn(page, server.url);
  await expect(page.getByText("Waiting for the first report")).toBeVisible();
  site.routes["*"] = html(SHOP, await page.locator(".copyable code").textContent());
  await audit(page, "first-run");

  await press(page, "New test");
  await page.getByLabel("Name").fill("Headline");
  await page.getByLabel("Page to test").fill(`${site.url}/`);
  await audit(page, "new-test");
  await press(page, "Create");

  const [editor] = await Promise.all([context.waitForEvent("page"), press(page, "Open the visual editor")]);
  await expect(editor.getByText("Click anything on the page")).toBeVisible();
  await editor.locator("h1").dblclick();
  await editor.keyboard.type("A better <title>");
  await editor.keyboard.press("Enter");
  await expect(editor.locator("h1")).toHaveText("A better <title>");
  await editor.getByText("Buy now").click();
  await press(editor, "Make it a goal");
  await audit(editor, "editor", "waxwing-editor");
  await press(editor, "Add goal");
  await expect(editor.getByText("“Clicked Buy now” is a goal of this test")).toBeVisible();
  await press(editor, "Save");
  await expect(editor.getByRole("button", { name: "Saved" })).toBeVisible();
  await Promise.all([editor.waitForEvent("close"), press(editor, "Close").catch(() => {})]);
  expect(
    JSON.parse(server.read("agents/a-headline.json")).diagram.items[0].items[0].items[0].actions,
  ).toMatchObject({ B: [setText("main h1", "A better <title>")] });
  expect(JSON.parse(server.read("waxwing.json")).goals).toMatchObject([
    { on: { click: "main .cta" }, agents: ["a-headline"] },
  ]);

  await page.getByLabel("Does this URL match?").fill(`${site.url}/?utm_source=mail`);
  await expect(page.getByText("Yes, it matches")).toBeVisible();
  await page.getByLabel("Does this URL match?").fill(`${site.url}/other`);
  await expect(page.getByText("No: condition 1")).toBeVisible();
  await audit(page, "setup");

  const [preview] = await Promise.all([
    context.waitForEvent("page"),
    page.getByRole("link", { name: "Preview B" }).click(),
  ]);
  await expect(preview.locator("h1")).toHaveText("A better <title>");
  await page.getByRole("link", { name: "Install" }).click();
  await expect(page.getByText("Your site is reporting")).toBeVisible();
  await audit(page, "install");
  await preview.close();
  await page.goBack();

  const crowd = await browser.newContext();
  const visitor = await crowd.newPage();
  // Routing switches the cache off, which would keep the script for a minute.
  await crowd.route("**/waxwing.js", (route) => route.continue());
  await visitor.goto(site.url);
  await expect(visitor.locator("h1")).toHaveText("Original headline");
  await confirm(page, "Launch", "Go live");
  const expected = { A: [0, 0], B: [0, 0] };
  for (let index = 0; index < 6; index++) {
    await crowd.addCookies([{ name: "waxwing_id", value: `visitor-${index}`, url: site.url }]);
    await Promise.all([visitor.waitForResponse("**/events"), visitor.goto(site.url)]);
    const counts = expected[(await visitor.locator("h1").textContent()).startsWith("Original") ? "A" : "B"];
    counts[0]++;
    if (index % 2) continue;
    await visitor.click(".cta");
    await visitor.waitForURL("**/cart");
    counts[1]++;
  }
  expect(expected.A[0] * expected.B[0]).toBeGreaterThan(0);

  await page.getByRole("link", { name: "Results" }).click();
  for (const [code, [visitors, goals]] of Object.entries(expected)) {
    const cells = page.getByRole("row", { name: new RegExp(`^${code} `) }).getByRole("cell");
    await expect(cells.first()).toHaveText(`${visitors}`);
    await expect(cells.nth(1)).toHaveText(`${goals}`, { timeout: 20_000 });
  }
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Not known yet");
  await audit(page, "results-early");

  await confirm(page, "Ship", "Ship to everyone");
  await crowd.addCookies([{ name: "waxwing_id", value: "anyone", url: site.url }]);
  await visitor.goto(site.url);
  await expect(visitor.locator("h1")).toHaveText("A better <title>");
  await crowd.close();
});

test("definitions are edited, refused, restored and copied; flags and uploads work; a viewer only views", async ({
  page,
  serve,
}) => {
  const hostile = "<img src=x onerror=alert(1)>";
  const flag = {
    key: "size",
    defaultValue: 12,
    rules: [{ condition: { a: { $gt: 10 } }, rules: [{ condition: { x: "c" }, force: 21 }] }],
  };
  const server = await serve({
    goals: [{ code: "g", agents: ["a-test"] }],
    agents: [agent(script("void 1", { selector: "h1" }), {}, { name: hostile, choices: EVEN, goal: "g" })],
    files: {
      "flags/size.json": flag,
      "hooks/h.js":
        'export function validateFlag({ description }) { if (description === "no") throw Error("Say more") }',
    },
  });
  await fetch(`${server.url}/events`, {
    method: "POST",
    body: JSON.stringify({
      v: 1,
      vid: "v",
      events: [{ id: "e", ts: Date.now(), a: "a-test", c: "B", err: hostile }],
    }),
  });
  await signIn(page, server.url);
  await page.getByRole("link", { name: hostile }).click();

  await page.getByRole("textbox", { name: /^JavaScript/ }).fill("element.title = (");
  await page.getByLabel("Weight of B").fill("3");
  await press(page, "Add a visitor condition");
  await press(page, "Save");
  await expect(page.getByRole("alert")).toContainText(/Nothing was changed.*agents\/000.json:\d+/);
  await audit(page, "setup-error");
  await page.getByRole("textbox", { name: /^JavaScript/ }).fill("element.title = 'x'");
  await page.getByLabel("What changed").fill("Mobile only");
  await press(page, "Save");
  await expect(page.getByText("Unsaved changes")).toHaveCount(0);
  expect(JSON.parse(server.read("agents/000.json"))).toMatchObject({
    choices: [{}, { weight: 3 }],
    conds: [["${v.device}", "is", "mobile"]],
  });

  await page.getByRole("link", { name: "History" }).click();
  await press(page.getByRole("row", { name: /Mobile only/ }), "Compare");
  await expect(page.locator(".added", { hasText: "element.title" })).toBeVisible();
  await audit(page, "history");
  await confirm(page, "Restore", "Restore");
  expect(server.read("agents/000.json")).toContain("void 1");

  writeFiles(server.dir, { "agents/000.json": `// A colleague's edit\n${server.read("agents/000.json")}` });
  await press(page, "Pause");
  await press(page, "Pause the test");
  await expect(page.getByRole("alert")).toContainText("Someone else has changed this");
  await page.reload();
  await confirm(page, "Duplicate", "Duplicate");
  await expect(page.getByText("In QA", { exact: true })).toBeVisible();
  expect(JSON.parse(server.read("waxwing.json")).goals[0].agents).toHaveLength(2);
  await confirm(page, "Delete", "Delete");
  await expect(page.getByRole("listitem")).toHaveCount(1);

  await page.getByRole("link", { name: "Goals" }).click();
  await press(page, "New goal");
  await page.getByLabel("Name").fill("Thanks");
  await page.getByLabel("It is reached by").selectOption("url");
  await page.getByLabel("Path").fill("/thanks");
  await press(page, "Save");
  await expect(page.getByText("Visit to /thanks")).toBeVisible();
  await audit(page, "goals");

  await page.getByRole("link", { name: "Flags" }).click();
  await press(page, "New flag");
  await page.getByLabel("Key").fill("dark-mode");
  await page.getByLabel("Description").fill("no");
  await press(page, "Create");
  await expect(page.getByRole("alert")).toContainText("Say more");
  await page.getByLabel("Description").fill("A dark theme");
  await press(page, "Create");
  await expect(page.getByText("Disabled", { exact: true })).toBeVisible();
  await confirm(page, "Enable", "Enable the flag");
  expect(JSON.parse(server.read("flags/dark-mode.json")).enabled).toBe(true);
  await page.getByRole("link", { name: "Flags" }).click();
  await audit(page, "flags");
  await page.getByRole("link", { name: "size" }).click();
  await page.getByLabel("Inputs").fill('{"a": 11, "x": "c"}');
  await expect(page.getByLabel("Result")).toContainText('Value 21, source "force", path [0,0]');
  await audit(page, "flag");
  await page.getByRole("textbox", { name: "JSON" }).fill(JSON.stringify(flag).replace("21", "22"));
  await press(page, "Save");
  await expect(page.getByLabel("Result")).toContainText("Value 22");

  await page.getByRole("link", { name: "Data" }).click();
  const rows = ["03", "10"].flatMap((day) =>
    ["A;2160;15", "B;2150;45"].map((row) => `${day}.04.2026;a-test;${row}`),
  );
  const csv = ["Date;Agent;Variation;Sels;g", ...rows].join("\n");
  await page
    .getByLabel("File")
    .setInputFiles({ name: "sales.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
  await press(page, "Upload");
  await expect(page.getByRole("alert")).toContainText("ambiguous");
  await page.getByLabel("Date order").selectOption("dmy");
  await press(page, "Upload");
  await expect(page.getByRole("row", { name: /Imported 4 rows/ })).toBeVisible();
  await audit(page, "data");

  await press(page, "Sign out");
  await page.setViewportSize({ width: 390, height: 800 });
  await signIn(page, `${server.url}/#/agents/a-test/results`, KEYS.WAXWING_READ_KEY);
  await expect(page.locator("pre")).toContainText(hostile);
  await page.getByLabel("Data set").selectOption("first-party");
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("B is a winner");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download CSV" }).click(),
  ]);
  expect(download.suggestedFilename()).toBe("a-test-results.csv");
  await audit(page, "results-phone");
  await page.getByRole("link", { name: "Setup" }).click();
  await expect(page.getByLabel("Weight of B")).toBeDisabled();
  await expect(page.getByRole("button", { name: /^(Pause|Stop|Open the visual)/ })).toHaveCount(0);
  expect(await page.evaluate(() => [document.images.length, document.documentElement.scrollWidth])).toEqual([
    0, 390,
  ]);
  await audit(page, "setup-phone");
});
