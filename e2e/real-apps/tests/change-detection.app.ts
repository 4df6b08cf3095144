// zone.js replaces MutationObserver, so that each callback of one made during a click starts a change detection.
import { agent, onPath, setText } from "../../../test/projects.ts";
import { frames } from "../../support/fixtures.ts";
import { expect, test } from "../support/fixtures.ts";
import { watchScreen } from "../support/screen.ts";
import { expectCountedOnce, route, visit } from "../support/visit.ts";

const project = (...actions) => ({
  goals: [{ code: "g-add", on: { click: "#list #add" } }],
  agents: [agent(actions, { conds: onPath("/list") })],
});

async function expectChecksToStop(page) {
  const checks = () => page.evaluate("window.listChecks");
  const checksInTenFrames = async () => {
    const before = await checks();
    await frames(page, 10);
    return (await checks()) - before;
  };
  await expect.poll(checksInTenFrames).toBe(0);
  expect(await checks(), "change detections").toBeLessThan(50);
}

async function useList(page, site) {
  await visit(page, site, { path: "/about" });
  await route(page, "#to-list", "#list");
  await expectChecksToStop(page);
  await page.click("#add");
  await expect(page.locator("li")).toHaveCount(3);
  await expectChecksToStop(page);
}

test.describe("*ngFor over a getter that returns new objects", { tag: "@angular" }, () => {
  test("comes to rest in the bare app", async ({ page, site }) => {
    site.routes["/waxwing.js"] = "";
    await useList(page, site);
  });

  test("comes to rest when set-text first applies on its route", async ({ page, site }) => {
    await site.publish(project(setText("h1", "Variation")));
    const screen = await watchScreen(page, { always: "main, h1, li", neverText: "Original headline" });
    await useList(page, site);
    await expect(page.locator("h1")).toHaveText("Variation");
    expect(await screen.faults()).toEqual({});
    await expectCountedOnce(site, "B", "g-add");
  });

  test("comes to rest when set-text changes its rows", async ({ page, site }) => {
    await site.publish(project(setText("h1, li", "Variation")));
    const screen = await watchScreen(page, { always: "main, h1, li", neverText: "Original" });
    await useList(page, site);
    await expect(page.locator("h1, li")).toHaveText(Array(4).fill("Variation"));
    expect(await screen.faults()).toEqual({});
    await expectCountedOnce(site, "B", "g-add");
  });
});
