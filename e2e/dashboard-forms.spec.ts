import { press, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

test("a dialog that is submitted before the next paint has the last keys", async ({ page, serve }) => {
  const server = await serve();
  await signIn(page, server.url);
  await press(page, "New test");
  await page.getByLabel("Name").fill("Quick");
  await page.getByLabel("Page to test").evaluate(async (input) => {
    input.value = "https://example.com/pricing";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(queueMicrotask);
    input.form.requestSubmit();
  });
  await expect(page.getByRole("heading", { name: "Quick" })).toBeVisible();
  expect(server.read("agents/a-quick.json")).toContain("https://example.com/pricing");
});
