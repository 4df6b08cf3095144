import { readdirSync } from "node:fs";
import { join } from "node:path";
import { agent, onPath, script, setText, writeProject } from "../test/projects.ts";
import { waxwing } from "./support/cli.ts";
import { expect, probe, push, quiet, STEADY, sleep, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const BODY =
  '<h1>Original</h1><h2>Two</h2><h3>Three</h3><p class="bystander"><button id="buy">Buy</button></p>';
const ALWAYS_A = [{ code: "A" }, { code: "B", weight: 0 }];
const AGENTS = [
  agent(setText("h1", "Variation"), {}, { choices: ALWAYS_A }),
  agent(setText("h2", "Draft"), {}, { code: "a-draft", tags: ["c-wa", "c-qa"] }),
  agent(setText("h3", "Stopped"), {}, { code: "a-stopped", status: "stopped" }),
];
const headings = (page) => page.locator("body > :is(h1, h2, h3)");
const bar = (page) => page.getByRole("region", { name: "Waxwing QA" });

test("a preview lasts across pages, is reported apart, and leaves the real assignment alone", async ({
  page,
  site,
}) => {
  await site.publish({ goals: [{ code: "g" }], agents: AGENTS }, BODY);
  await page.goto(site.url);
  await expect.poll(() => site.selections).toEqual(["a-test:A"]);
  expect(site.build.script).not.toMatch(/Draft|Stopped|a-draft|End preview/);
  expect(site.requested).not.toContain("/waxwing-qa.js");

  await page.goto(`${site.url}/?waxwing-qa=1`);
  await expect(headings(page)).toHaveText(["Original", "Draft", "Three"]);
  await page.goto(`${site.url}/?keep=a%20b&waxwing-preview=a-test:B,a-stopped:B`);
  await expect(page).toHaveURL(`${site.url}/?keep=a%20b`);
  await page.goto(`${site.url}/other`);
  await expect(headings(page)).toHaveText(["Variation", "Draft", "Stopped"]);
  await push(page, { g: "g" });
  await expect.poll(() => site.goals).toHaveLength(1);

  await page.goto(`${site.url}/?waxwing-qa=0`);
  await page.goto(site.url);
  await expect(headings(page)).toHaveText(["Original", "Two", "Three"]);
  await expect(bar(page)).toHaveCount(0);
  await push(page, { g: "g" });
  await expect
    .poll(() => site.events.filter(({ qa }) => !qa))
    .toMatchObject([
      { a: "a-test", c: "A" },
      { g: "g", sels: { "a-test": "A" } },
    ]);
});

test("a preview does not flicker while the QA file loads, under a strict CSP", async ({ page, site }) => {
  await site.publish({
    agents: [
      ...AGENTS,
      agent(script("element.id = 'ran'", { selector: "h3", ext: true }), {}, { code: "a-ext" }),
    ],
  });
  site.headers["content-security-policy"] =
    "default-src 'none'; img-src data:; script-src 'nonce-n'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types waxwing";
  site.routes["/"] = html(
    BODY,
    '<script nonce="n">violations = []; addEventListener("securitypolicyviolation", (event) => violations.push(event.violatedDirective))</script><script nonce="n" src="/waxwing.js"></script>',
  );
  site.routes["/waxwing-qa.js"] = (response) =>
    sleep(400).then(() => response.end(site.build.files["waxwing-qa.js"]));
  const counts = await probe(page);
  await page.goto(`${site.url}/?waxwing-preview=a-test:B`);
  await expect(page.locator("#ran")).toBeVisible();
  await expect(bar(page)).toHaveCSS("position", "fixed");
  expect([await counts(), await page.evaluate(() => window.violations)]).toEqual([STEADY, []]);
});

test("with a token, only that token opens a preview, and no URL picks a file", async ({ page, site }) => {
  const previewToken = "k3J9x0Qm7Zt2Lw8R";
  await site.publish({ previewToken, agents: AGENTS }, BODY);
  expect(site.build.script).not.toContain(previewToken);
  for (const guess of ["", "&waxwing-token=wrong", "&waxwing-token=../../other"]) {
    await page.goto(`${site.url}/?waxwing-qa=1${guess}`);
    await expect(page.locator("h2")).toHaveText("Two");
  }
  expect(site.requested.filter((path) => path.includes("qa"))).toEqual([]);
  await page.goto(`${site.url}/?waxwing-qa=1&waxwing-token=${previewToken}`);
  await page.goto(`${site.url}/other`);
  await expect(headings(page)).toHaveText(["Original", "Draft", "Three"]);
});

test("setting a token takes the open QA file out of the build's folder", async () => {
  const dir = writeProject({ agents: AGENTS });
  await waxwing("build", dir);
  writeProject({ previewToken: "k3J9x0Qm7Zt2Lw8R", agents: AGENTS }, dir);
  expect((await waxwing("build", dir)).stdout).not.toContain("k3J9");
  expect(readdirSync(join(dir, "dist"))).toEqual([
    "waxwing-editor.js",
    "waxwing-outbox.js",
    "waxwing-qa-k3J9x0Qm7Zt2Lw8R.js",
    "waxwing.js",
  ]);
});

test("the bar says why each agent did not run", async ({ page, site }) => {
  const cases = {
    url: [
      agent([], { conds: onPath("/pricing") }),
      'URL condition failed: expected v.loc.path is "/pricing", but it is "/home"',
    ],
    view: [agent([], { vstates: ["cart"] }), "View state failed: expected cart, but it is none"],
    selector: [agent([], { selector: "#late" }), "Waiting for the selector #late"],
    js: [agent([], { js: "return 0" }), "Eligibility JS failed: expected true, but it returned 0"],
    visitor: [
      agent([], {}, { conds: [["${v.inputs.plan}", "is", "pro"]] }),
      'expected v.inputs.plan is "pro", but it is "<b>free</b>"',
    ],
    coverage: [agent([], {}, { coverage: 0 }), "outside the agent's coverage"],
    stopped: [agent([], {}, { status: "stopped" }), "Stopped"],
    action: [agent(setText(".gone", "x")), "wa-set-text: Waiting for the selector .gone"],
    qa: [agent([], {}, { conds: [["${v.qa}", "is", true]] }), "Showing B"],
  };
  await site.publish({
    agents: Object.entries(cases).map(([code, [definition]]) => ({ ...definition, code })),
  });
  site.routes["*"] = html(BODY, `<script>waxwing = [{ inputs: { plan: "<b>free</b>" } }]</script>${TAG}`);
  await page.goto(`${site.url}/home?waxwing-preview=nope:B`);
  const sections = bar(page).locator("section");
  await expect(sections).toContainText([
    ...Object.values(cases).map(([, reason]) => reason),
    "Cannot preview nope:B",
  ]);
  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<i id=late></i>"));
  await expect(sections.nth(2)).toContainText("Showing B");
});

test("the bar works by keyboard on a phone: it switches in place, logs, copies a link and ends", async ({
  page,
  site,
  context,
}) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await site.publish(
    {
      goals: [{ code: "g-buy", on: { click: "#buy" } }],
      agents: [AGENTS[0], agent(script("throw new Error('boom')"), {}, { code: "a-bad" })],
    },
    BODY,
  );
  await page.goto(`${site.url}/?waxwing-qa=1`);
  const box = await bar(page).boundingBox();
  expect(box.x >= 0 && box.x + box.width <= 360).toBe(true);
  await page.evaluate(() => Object.assign(window, { sameDocument: true }) && 0);
  for (const key of ["Alt+Shift+W", "Tab", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await expect(page.locator("h1")).toHaveText("Variation");
  await page.keyboard.press("ArrowUp");
  await expect(page.locator("h1")).toHaveText("Original");
  await page.keyboard.press("ArrowDown");
  expect(await page.evaluate(() => window.sameDocument)).toBe(true);

  await page.dblclick("#buy");
  await expect(bar(page)).toContainText("Goal g-buy credited to a-test:B, a-bad:B");
  await expect(bar(page)).toContainText("Goal g-buy not counted: its limit is reached");
  await expect(bar(page)).toContainText("Error in a-bad:B: Error: boom");
  await page.getByRole("button", { name: "Copy preview link" }).press("Enter");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe(`${site.url}/?waxwing-preview=a-test:B`);
  await quiet();
  expect(site.events.filter(({ qa }) => !qa)).toEqual([]);
  await page.getByRole("button", { name: "End preview" }).press("Enter");
  await expect(bar(page)).toHaveCount(0);
  await expect(page.locator("h1")).toHaveText("Original");
});

test("switching away from a script without cleanup reloads, so that nothing of it stays", async ({
  page,
  site,
}) => {
  await site.publish(
    { agents: [agent(script("element.textContent = 'Variation'", { selector: "h1" }))] },
    BODY,
  );
  await page.goto(`${site.url}/?waxwing-preview=a-test:B`);
  await expect(page.locator("h1")).toHaveText("Variation");
  await bar(page).getByRole("combobox").selectOption("A");
  await expect(page.locator("h1")).toHaveText("Original");
});
