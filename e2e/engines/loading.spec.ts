import { agent, script, setText } from "../../test/projects.ts";
import { expect, flicker, frames, html, STEADY, test } from "./fixtures.ts";

const BYSTANDER = '<p class="bystander">Text</p>';
const KINDS = {
  text: setText("h1", "Variation"),
  html: { module: "wa-set-html", selector: "h1", html: "<i>Vari</i>ation" },
  script: script("element.textContent = 'Variation'", { selector: "h1", prehide: true }),
};

test("the probe sees flicker, a hidden bystander and an error", async ({ visitor, site }) => {
  site.routes["/"] = html(
    `${BYSTANDER}<h1>Original</h1>`,
    "<style>p { opacity: 0 }</style><script>throw new Error('boom')</script>",
  );
  await visitor.visit(site.url);
  const { original, hidden } = await flicker(visitor);
  expect(Math.min(original, hidden)).toBeGreaterThan(0);
  await expect.poll(() => site.pageErrors).toEqual([expect.stringContaining("boom")]);
  site.pageErrors = [];
});

for (const [kind, action] of Object.entries(KINDS)) {
  const project = { prehideMs: 30_000, agents: [agent(action)] };

  test(`${kind}: no frame shows the original, in the page or in a late element`, async ({
    visitor,
    site,
  }) => {
    await site.publish(project);
    site.routes["/"] = html(`${BYSTANDER}<h1>Original</h1>`);
    site.routes["/late"] = html(BYSTANDER);
    await visitor.visit(site.url);
    await visitor.expectText("h1").toBe("Variation");
    expect(await flicker(visitor)).toEqual(STEADY);

    await visitor.visit(`${site.url}/late`);
    await frames(visitor);
    await visitor.evaluate(() => {
      setTimeout(() => document.body.insertAdjacentHTML("beforeend", "<h1>Original</h1>"));
    });
    await visitor.expectText("h1").toBe("Variation");
    expect(await flicker(visitor)).toEqual(STEADY);
    await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  });
}
