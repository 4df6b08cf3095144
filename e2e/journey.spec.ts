import { join } from "node:path";
import murmur from "murmurhash3js-revisited";
import { agent, EVEN, script, tempFolder, writeProject } from "../test/projects.ts";
import { ROOT, report, startServe, startServer, waxwing } from "./support/cli.ts";
import { audit } from "./support/dashboard.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

/** Worked out from the library alone, as the docs describe it. */
const choiceOf = (vid, code) =>
  murmur.x86.hash32(new TextEncoder().encode(vid + code), 1) < 2 ** 31 ? "A" : "B";

async function visitor(browser, url, vid) {
  const context = await browser.newContext();
  await context.addCookies([{ name: "waxwing_id", value: vid, url }]);
  return context.newPage();
}

test("visitors go from the pasted tag to exact counts in the report", async ({ browser, site }) => {
  const conds = [["${v.loc.qx}", "is", `${site.url}/landing/`]];
  const project = {
    goals: [
      { code: "g-leave", on: { click: "#leave" } },
      { code: "g-buy", value: { min: 0, max: 100 } },
    ],
    agents: [
      agent(
        script("element.textContent = 'Variation'", { prehide: true }),
        { conds, selector: "h1" },
        { choices: EVEN },
      ),
    ],
  };
  const dir = writeProject(project);
  const server = await startServe(dir);
  try {
    // The collector is on another origin, whose port is known only now.
    writeProject({ ...project, endpoint: `${server.url}/events` }, dir);
    await expect.poll(() => server.output).toContain("Rebuilt");
    const tag = /<script.*<\/script>/.exec(server.output)[0];
    site.routes["/landing"] = html('<h1>Original</h1><a id="leave" href="/untagged">Leave</a>', tag);
    site.routes["/untagged"] = html("<h1>Elsewhere</h1>", "");
    site.routes["/thanks"] = html(
      "<h1>Thanks</h1>",
      `<script>(window.waxwing ||= []).push({ g: "g-buy", v: 19.99 })</script>${tag}`,
    );

    const expected = { A: { visitors: 0, left: 0, bought: 0 }, B: { visitors: 0, left: 0, bought: 0 } };
    for (let index = 0; index < 8; index++) {
      const choice = choiceOf(`visitor-${index}`, "a-test");
      const headline = choice === "B" ? "Variation" : "Original";
      const page = await visitor(browser, site.url, `visitor-${index}`);
      await page.goto(`${site.url}/landing${index % 2 ? "?utm_source=newsletter" : ""}`);
      await expect(page.locator("h1")).toHaveText(headline);
      await page.reload();
      await expect(page.locator("h1")).toHaveText(headline);
      expected[choice].visitors++;
      if (index < 5) {
        await page.click("#leave");
        await expect(page.locator("h1")).toHaveText("Elsewhere");
        expected[choice].left++;
      }
      if (index % 3 === 0) {
        await page.goto(`${site.url}/thanks`);
        await page.reload();
        await expect(page.locator("h1")).toHaveText("Thanks");
        expected[choice].bought++;
      }
    }
    const stranger = await visitor(browser, site.url, "never-selected");
    await stranger.goto(`${site.url}/thanks`);

    const counted = async () => {
      const { choices } = (await report(dir))["a-test"];
      const summary = ({ visitors, goals }) => ({
        visitors,
        left: goals["g-leave"].count,
        bought: goals["g-buy"].count,
      });
      return { A: summary(choices.A), B: summary(choices.B) };
    };
    expect(expected.A.visitors * expected.B.visitors).toBeGreaterThan(0);
    await expect.poll(counted).toEqual(expected);
    const { A, B } = (await report(dir))["a-test"].choices;
    expect(A.goals["g-buy"].value + B.goals["g-buy"].value).toBeCloseTo(3 * 19.99, 8);
    expect((await waxwing("report", dir)).stdout).toMatch(
      new RegExp(`B +${expected.B.visitors} +${expected.B.left} `),
    );
  } finally {
    expect(await server.stop()).toBe(0);
    for (const context of browser.contexts().slice(1)) await context.close();
  }
});

test("the demo shop shows both tests and reports a purchase", async ({ page, context }) => {
  const db = join(tempFolder(), "demo.db");
  const demo = await startServer([`${ROOT}examples/shop/demo.mjs`], { PORT: "0", WAXWING_DB: db });
  try {
    const vid = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"].find(
      (id) => choiceOf(id, "a-headline") + choiceOf(id, "a-shipping") === "BB",
    );
    await context.addCookies([{ name: "waxwing_id", value: vid, url: demo.url }]);
    await page.goto(demo.url);
    await expect(page.locator("h1")).toHaveText("Roasted on Monday. In your cup by Thursday.");
    await page.click("#shop");
    await expect(page.locator(".nudge")).toHaveText("Orders over $35 ship free.");
    await page.click("#add");
    await expect(page.locator(".nudge")).toHaveText("Add $16.50 more and shipping is free.");
    await page.click("#buy");
    await expect(page.locator("h1")).toHaveText("Thank you.");
    await expect
      .poll(async () => (await report(`${ROOT}examples/shop`, "--db", db))["a-shipping"].choices.B)
      .toMatchObject({
        visitors: 1,
        goals: { "g-add": { count: 1 }, "g-buy": { count: 1, value: 23.5 } },
      });
    await page.click("main >> text=See the report");
    await expect(page.locator("pre")).toContainText(
      /B: Freshness +1 +1 +100.00%[\s\S]*B: Freshness +1 +1 +\$23\.50/,
    );

    await page.goto(/Dashboard +(\S+)/.exec(demo.output)[1]);
    await expect(page.getByRole("listitem").filter({ hasText: "(simulated)" }).first()).toContainText(
      "(B) is a winner",
    );
    await audit(page, "tests");
    await page.getByRole("link", { name: "Promise by the button" }).click();
    await expect(page.getByRole("rowheader", { name: "customer:new" })).toBeVisible();
    await audit(page, "results");
  } finally {
    await demo.stop();
  }
});
