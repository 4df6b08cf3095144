// A site's own Playwright tests, which use all of `waxwing/playwright`.
import {
  eachVariation,
  expect,
  type Goal,
  test,
  type Waxwing,
  type WaxwingOptions,
} from "waxwing/playwright";

const options: WaxwingOptions = { waxwingProject: process.env.PROJECT, waxwingToken: undefined };
test.use(options);

eachVariation(["A", "B"], "a-headline", (choice) => {
  test("a click is a goal", async ({ page, waxwing }) => {
    const { force, applied, selections, goals, errors }: Waxwing = waxwing;
    await force("a-headline", choice);
    await page.goto(process.env.SITE as string);
    expect(await applied("a-headline", { page, timeout: 10_000 })).toBe(choice);
    await page.click("button");
    const goal: Goal = { goal: "g-click", sels: { "a-headline": choice } };
    await expect.poll(goals).toMatchObject([goal]);
    expect(selections()).toEqual({ "a-headline": choice });
    expect(errors()).toEqual([]);
  });
});
