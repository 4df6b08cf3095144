import { agent, script, setText } from "../../test/projects.ts";
import { expect, flicker, html, STEADY, test } from "./fixtures.ts";
import { NONCE } from "./probe.ts";

const POLICY = `default-src 'none'; img-src data:; script-src 'nonce-${NONCE}'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types waxwing`;

const ACTIONS = [
  setText("h1", "Variation"),
  {
    module: "wa-set-html",
    selector: "h2",
    html: '<b style="color: rgb(1, 1, 1)" onclick="this.id = \'clicked\'">Bold</b><style>b { font-size: 31px }</style>',
  },
  { module: "wa-set-style", selector: "h1", style: { color: "rgb(2, 2, 2)" } },
  { module: "wa-set-attr", selector: "h3", name: "style", value: "color: rgb(3, 3, 3)" },
  { module: "wa-css", css: "p { color: rgb(4, 4, 4) }" },
  script("element.textContent = 'Loaded'", { selector: "h3", ext: true, prehide: true }),
];

const style = (selector, property) => getComputedStyle(document.querySelector(selector))[property];

test.beforeEach(async ({ site }) => {
  await site.publish({ prehideMs: 30_000, agents: [agent(ACTIONS)] });
  site.headers["content-security-policy"] = POLICY;
  site.routes["/"] = html(
    '<p class="bystander">Text</p><h1>Original</h1><h2>Original</h2><h3>Original</h3>',
    `<script nonce="${NONCE}">${site.build.prehide}</script><script nonce="${NONCE}" src="/waxwing.js"></script>`,
  );
});

test("a strict CSP with Trusted Types sees no violation", async ({ visitor, site }) => {
  await visitor.visit(site.url);
  await visitor.expectText("h3").toBe("Loaded");
  await visitor.click("b");
  await visitor.expect(style, "#clicked", "fontSize").toBe("31px");
  for (const [index, selector] of ["b", "h1", "h3", "p"].entries())
    await visitor.expect(style, selector, "color").toBe(`rgb(${index + 1}, ${index + 1}, ${index + 1})`);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  expect(await flicker(visitor)).toEqual(STEADY);
  expect([site.errors, await visitor.evaluate("window.probe.violations")]).toEqual([[], []]);

  // The policy is in force, and the probe would have told.
  await visitor.evaluate("new Image().src = '/forbidden.png'");
  await visitor.expect("window.probe.violations").toContain("img-src");
});

test("nor does it in a preview", async ({ visitor, site }) => {
  await visitor.visit(`${site.url}/?waxwing-preview=a-test:B`);
  await visitor.expectText("h3").toBe("Loaded");
  await visitor.expectText("* >>> [aria-label='Waxwing QA']").toContain("Showing B");
  expect(await visitor.evaluate("window.probe.violations")).toEqual([]);
});
