import { agent, script, setText } from "../test/projects.ts";
import { expect, frames, probe, quiet, STEADY, test } from "./support/fixtures.ts";
import { TAG } from "./support/site.ts";

const guarded = (undo) => `<main><h1>Original</h1></main><h2>Other</h2><script>
  const main = document.querySelector("main");
  undone = 0;
  const check = async () => { if (main.innerHTML !== "<h1>Original</h1>") { undone++; ${undo} } };
  new MutationObserver(check).observe(main, { subtree: true, childList: true, characterData: true, attributes: true });
  check();
</script>`;

const RESET = 'main.innerHTML = "<h1>Original</h1>"';

for (const [name, action, undo] of [
  ["text", setText("h1", "Variation"), 'main.firstChild.textContent = "Original"'],
  ["text, by replacing the element", setText("h1", "Variation"), RESET],
  [
    "text, some microtasks later",
    setText("h1", "Variation"),
    `for (let i = 0; i < 99; i++) await 0; ${RESET}`,
  ],
  ["an insert", { module: "wa-insert", selector: "h1", html: "<p>New</p>" }, "main.children[1]?.remove()"],
  ["a style", { module: "wa-hide", selector: "h1" }, 'main.firstChild.removeAttribute("style")'],
  ["a watching script", script("element.textContent = 'Variation'", { selector: "h1", watch: true }), RESET],
  [
    "a script that edits after an await",
    script("await 0; element.textContent = 'Variation'", { selector: "h1", watch: true }),
    RESET,
  ],
]) {
  test(`we back off from a page that undoes ${name}`, async ({ page, site }) => {
    await site.publish(
      { agents: [agent(action), agent(setText("h2", "Unharmed"), {}, { code: "a-other" })] },
      guarded(undo),
    );
    await page.goto(site.url);
    await expect.poll(() => site.errors).toEqual([expect.stringContaining("Backed off")]);
    const undone = await page.evaluate(() => window.undone);
    await frames(page, 10);
    expect(await page.evaluate(() => window.undone)).toBe(undone);
    await expect(page.locator("h1, h2")).toHaveText(["Original", "Unharmed"]);
  });
}

test("a burst of re-renders in one task is no fight", async ({ page, site }) => {
  await site.publish({ agents: [agent(setText("h1", "Variation"))] }, "<h1>Original</h1>");
  const counts = await probe(page);
  await page.goto(site.url);
  await page.evaluate(async () => {
    for (let round = 0; round < 5; round++) {
      for (let index = 0; index < 500; index++) {
        document.querySelector("h1").textContent = `Original ${index}`;
        await 0;
      }
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  });
  await quiet();
  await expect(page.locator("h1")).toHaveText("Variation");
  expect([await counts(), site.errors]).toEqual([STEADY, []]);
});

test("hundreds of matches between inline scripts are no fight", async ({ page, site }) => {
  await site.publish({ agents: [agent(setText("p", "Variation"))] });
  site.routes["/"] = TAG + "<p>Original</p><script>0</script>".repeat(400);
  const counts = await probe(page);
  await page.goto(site.url);
  await quiet();
  await expect(page.locator("p")).toHaveText(Array(400).fill("Variation"));
  expect([await counts(), site.errors]).toEqual([STEADY, []]);
});
