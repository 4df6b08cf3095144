import { fileURLToPath } from "node:url";
import { loadProject } from "waxwing";
import { eachVariation, expect, test } from "waxwing/playwright";

const project = await loadProject(fileURLToPath(new URL("..", import.meta.url)));

test("the new headline shows", async ({ page, waxwing }) => {
  await waxwing.force("a-headline", "B");
  await page.goto("/");
  await waxwing.applied("a-headline");
  await expect(page.locator("h1")).toContainText("Roasted on Monday");
});

eachVariation(project, "a-shipping", (choice) => {
  test("a purchase goes through and is credited", async ({ page, waxwing }) => {
    await page.goto("/product.html");
    expect(await waxwing.applied("a-shipping")).toBe(choice);
    await page.click("#add");
    await page.click("#buy");
    await expect.poll(waxwing.goals).toContainEqual({
      goal: "g-buy",
      value: 23.5,
      sels: expect.objectContaining({ "a-shipping": choice }),
    });
    expect(waxwing.selections()).toMatchObject({ "a-shipping": choice });
    expect(waxwing.errors()).toEqual([]);
  });
});
