import { agent, onPath, script, setText } from "../test/projects.ts";
import { expect, frames, opacity, probe, quiet, STEADY, sleep, test } from "./support/fixtures.ts";
import { bundle, renderOnServer } from "./support/hydration.ts";

const shell = (content = "") => `<div id="root">${content}</div><script src="/app.js"></script>`;
const move = (selector) => ({ module: "wa-move", selector, target: "aside", position: "append" });
const EDITS = [
  setText("h1", "Variation"),
  { module: "wa-set-class", selector: "h1", add: "ours" },
  { module: "wa-set-html", selector: "h2", html: "<i>Rich</i>" },
  { module: "wa-insert", selector: "main > button", html: '<p class="note">Note</p>', position: "before" },
  script(
    "const text = element.firstChild, before = text.data; text.data = 'Scripted'; cleanup(() => { text.data = before })",
    { selector: "h3", prehide: true },
  ),
];

async function update(page, change) {
  await page.waitForFunction(() => window.update);
  await page.evaluate((fields) => window.update(fields), change);
  await frames(page);
}

async function expectEdits(page) {
  await expect(page.locator("h1, h2, .note, h3")).toHaveText(["Variation", "Rich", "Note", "Scripted"]);
  await expect(page.locator("h1")).toHaveClass(/^n\d+ ours$/);
  expect(await opacity(page, "h1")).toBe("1");
}

test.beforeEach(({ page, pageErrors }) => {
  page.on("console", (message) => message.type() === "error" && pageErrors.push(message.text()));
});

for (const [name, file] of [
  ["React", "react-client.jsx"],
  ["Vue", "vue.js"],
]) {
  test.describe(name, () => {
    test.beforeEach(({ site }) => {
      site.routes["/app.js"] = bundle(file);
    });

    test("edits hold through re-renders, and revert to the app's latest state", async ({ page, site }) => {
      await site.publish({ agents: [agent(EDITS, { conds: onPath("/") })] }, shell());
      const counts = await probe(page);
      await page.goto(site.url);
      await page.click("text=Add");
      await page.click("text=Add");
      await expect(page.locator(".bystander")).toHaveText("Count 2");
      for (const badge of [false, true]) {
        await update(page, { badge });
        await expectEdits(page);
      }
      expect(await counts()).toEqual(STEADY);
      await page.evaluate(() => history.pushState(null, "", "/other"));
      await expect(page.locator("h1, h2, .note")).toHaveText(["Original 2", "Original 2 Original badge"], {
        useInnerText: true,
      });
    });

    test("moved nodes keep working, and go away when unmounted", async ({ page, site }) => {
      await site.publish(
        { agents: [agent([move("#promo"), move("#nested"), move("#b")], { conds: onPath("/") })] },
        shell(),
      );
      await page.goto(site.url);
      const moved = () => page.locator("aside > *").evaluateAll((all) => all.map(({ id }) => id).sort());
      await page.click("aside #promo");
      await expect(page.locator(".bystander")).toHaveText("Count 100");
      await update(page, { banner: true, items: ["a", "c", "b"] });
      await expect(page.locator("main > div #banner")).toBeVisible();
      await expect(page.locator("ul li")).toHaveText(["a", "c"]);
      expect(await moved()).toEqual(["b", "nested", "promo"]);
      await update(page, { promo: false, panel: false, items: ["a"] });
      await expect(page.locator("#promo, #nested, #b")).toHaveCount(0);
      await update(page, { promo: true, panel: true, items: ["b", "a"] });
      expect(await moved()).toEqual(["b", "nested", "promo"]);
      await page.evaluate(() => history.pushState(null, "", "/other"));
      expect(await moved()).toEqual([]);
      await expect(page.locator("main > div #promo, section #nested, ul #b")).toHaveCount(3);
      await update(page, { promo: false, items: [] });
      await expect(page.locator("#promo, li")).toHaveCount(0);
    });

    test("an app that re-renders all the time keeps its variation", async ({ page, site }) => {
      await site.publish({ agents: [agent(EDITS)] }, shell());
      const counts = await probe(page);
      await page.goto(site.url);
      await update(page, {});
      await page.evaluate(async () => {
        for (let count = 0; count < 300; count++) {
          window.update({ count });
          await new Promise((resolve) => setTimeout(resolve));
        }
      });
      await expectEdits(page);
      expect(await counts()).toEqual(STEADY);
      expect(site.errors).toEqual([]);
    });
  });
}

test.describe("server-rendered React", () => {
  const publish = (site, settings) => {
    site.routes["/app.js"] = bundle("react-client.jsx");
    const rendered = renderOnServer("react-server.jsx");
    return site.publish({ agents: [agent([...EDITS, move("#nested")])], ...settings }, shell(rendered));
  };

  for (const [name, prehideMs, delayMs, boundaryMs] of [
    ["late", 10_000, 500, 0],
    ["late, and a boundary later still", 10_000, 200, 500],
    ["later than prehideMs", 1000, 1500, 0],
  ]) {
    test(`hydrates ${name} with no mismatch and no flicker`, async ({ page, site }) => {
      await publish(site, { hydration: "react", prehideMs });
      const counts = await probe(page);
      await page.goto(site.url);
      await sleep(delayMs);
      await page.evaluate((ms) => window.hydrate(ms), boundaryMs);
      await update(page, {});
      await page.click("text=Add");
      await expect(page.locator(".bystander")).toHaveText("Count 1");
      await expectEdits(page);
      await expect(page.locator("aside #nested")).toBeVisible();
      expect(await counts()).toEqual(STEADY);
      await quiet();
      expect([site.selections, site.errors]).toEqual([["a-test:B"], []]);
    });
  }

  test("a page that never hydrates still gets its variation", async ({ page, site }) => {
    await publish(site, { hydration: "react", prehideMs: 400 });
    const counts = await probe(page);
    await page.goto(site.url);
    await expectEdits(page);
    expect(await counts()).toEqual(STEADY);
  });
});
