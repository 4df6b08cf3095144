import { agent, onPath, script, setText } from "../test/projects.ts";
import { chunked, expect, opacity, probe, quiet, STEADY, sleep, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const BYSTANDER = '<p class="bystander">Text</p>';
const BODY = `${BYSTANDER}<h1>Original</h1>`;
const KINDS = {
  text: setText("h1", "Variation"),
  html: { module: "wa-set-html", selector: "h1", html: "<i>Vari</i>ation" },
  script: script("element.textContent = 'Variation'", { selector: "h1", prehide: true }),
};

test("the probe sees flicker and a hidden bystander", async ({ page, site }) => {
  site.routes["/"] = html(`${BODY}<style>p { opacity: 0 }</style>`, "");
  const counts = await probe(page);
  await page.goto(site.url);
  const { original, hidden } = await counts();
  expect(Math.min(original, hidden)).toBeGreaterThan(0);
});

for (const [kind, action] of Object.entries(KINDS)) {
  for (const [where, ...pieces] of [
    ["inside the text", "<h1>Original he", "ad", "line</h1>"],
    ["just after the opening tag", "<h1>", "Original headline</h1>"],
    ["inside a child", "<h1>Original <b>he", "ad</b> Original line</h1>"],
    ["just before the end of the document", "<h1>Original <b>he", "ad</b> Original line</h1>"],
  ]) {
    test(`${kind}: a slow chunk ends ${where}`, async ({ page, site }) => {
      await site.publish({ prehideMs: 10_000, agents: [agent(action, { conds: onPath("/") })] });
      const [start, end] = html(`${BYSTANDER}|<p>End</p>`).split("|");
      const rest = where.includes("document") ? [pieces[1] + end] : [...pieces.slice(1), end];
      site.routes["/"] = chunked(250, start + pieces[0], ...rest);
      const counts = await probe(page);
      await page.goto(site.url);
      expect(await page.locator("h1").textContent()).toBe("Variation");
      expect(await counts()).toEqual(STEADY);
      await page.evaluate(() => history.pushState(null, "", "/other"));
      if (kind !== "script")
        expect(await page.locator("h1").textContent()).toBe(pieces.join("").replace(/<.*?>/g, ""));
    });
  }

  test(`${kind}: a target that appears past prehideMs is changed before its first paint`, async ({
    page,
    site,
  }) => {
    await site.publish(
      { prehideMs: 200, agents: [agent(action, { selector: "h1" })] },
      `${BYSTANDER}<script>setTimeout(() => document.body.insertAdjacentHTML("beforeend", "<h1>Original</h1>"), 900)</script>`,
    );
    const counts = await probe(page);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Variation");
    expect(await counts()).toEqual(STEADY);
    expect(await opacity(page, "h1")).toBe("1");
  });
}

test("a script's target that is streamed late and in pieces is hidden until it is whole", async ({
  page,
  site,
}) => {
  await site.publish({ prehideMs: 1500, agents: [agent(KINDS.script)] });
  site.routes["/"] = async (response) => {
    response.write(html(BYSTANDER).replace("</body></html>", ""));
    await sleep(1700);
    await chunked(200, "<h1>Original", " headline</h1><p>End</p>")(response);
  };
  const counts = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Variation");
  expect(await counts()).toEqual(STEADY);
});

test("an insert ends up once, after everything that streams into its target", async ({ page, site }) => {
  await site.publish({
    agents: [agent({ module: "wa-insert", selector: "h1", html: "!", position: "append" })],
  });
  site.routes["/"] = chunked(200, `${TAG}<h1>One`, " two", "<b> three</b></h1>");
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("One two three!");
});

test("a target that never appears leaves nothing hidden", async ({ page, site }) => {
  await site.publish(
    { agents: Object.entries(KINDS).map(([code, action]) => agent(action, {}, { code })) },
    BYSTANDER,
  );
  const counts = await probe(page);
  await page.goto(site.url);
  expect(await counts()).toEqual(STEADY);
  expect(await page.evaluate(() => document.getAnimations())).toEqual([]);
});

for (const [name, tag] of [
  ["an async tag", '<script async src="/waxwing.js"></script>'],
  [
    "a tag manager",
    '<script>setTimeout(() => document.head.append(Object.assign(document.createElement("script"), { src: "/waxwing.js" })), 100)</script>',
  ],
]) {
  test(`${name} with the inline prehide does not flicker`, async ({ page, site }) => {
    const elsewhere = agent(setText("p", "Elsewhere"), { conds: onPath("/other") }, { code: "a-other" });
    await site.publish({ prehideMs: 10_000, agents: [agent(KINDS.text, { conds: onPath("/") }), elsewhere] });
    site.routes["/"] = html(BODY, `<script>${site.build.prehide}</script>${tag}`);
    site.routes["/waxwing.js"] = (response) => sleep(400).then(() => response.end(site.build.script));
    const counts = await probe(page);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Variation");
    expect(await opacity(page, "h1")).toBe("1");
    expect(await counts()).toEqual(STEADY);
  });
}

test("the inline prehide ends by itself when the script is blocked", async ({ page, site }) => {
  await site.publish({ agents: [agent(KINDS.text)] });
  site.routes["/"] = html(
    BODY,
    `<script>${site.build.prehide}</script><script async src="/waxwing.js"></script>`,
  );
  await page.route("**/waxwing.js", (route) => route.abort());
  await page.goto(site.url);
  expect(await opacity(page, "h1")).toBe("0");
  await expect.poll(() => opacity(page, "h1")).toBe("1");
});

test("a strict CSP with Trusted Types sees no violation", async ({ page, site }) => {
  const actions = [
    KINDS.text,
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
  await site.publish({ agents: [agent(actions)] });
  site.headers["content-security-policy"] =
    "default-src 'none'; img-src data:; script-src 'nonce-abc'; style-src 'self'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types waxwing";
  site.routes["/"] = html(
    `${BODY}<h2>Original</h2><h3>Original</h3>`,
    `<script nonce="abc">violations = []; addEventListener("securitypolicyviolation", (event) => violations.push(event.violatedDirective));${site.build.prehide}</script><script nonce="abc" src="/waxwing.js"></script>`,
  );
  const counts = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("h1, h2, h3")).toHaveText(["Variation", "Bold", "Loaded"]);
  await page.click("b");
  await expect(page.locator("#clicked")).toHaveCSS("font-size", "31px");
  for (const [index, selector] of ["b", "h1", "h3", "p"].entries())
    await expect(page.locator(selector)).toHaveCSS("color", `rgb(${index + 1}, ${index + 1}, ${index + 1})`);
  expect(await counts()).toEqual(STEADY);
  await quiet();
  expect([site.selections, site.errors, await page.evaluate(() => window.violations)]).toEqual([
    ["a-test:B"],
    [],
    [],
  ]);
});

test("open shadow roots are reached, attached late, nested or declared", async ({ page, site }) => {
  const actions = [
    setText("x-outer >>> x-inner >>> h1", "Variation"),
    setText("#declared >>> h2", "Declared"),
  ];
  await site.publish({
    goals: [{ code: "g", on: { click: "x-outer >>> x-inner >>> h1" } }],
    agents: [agent(actions)],
  });
  site.routes["/"] = chunked(
    200,
    `${TAG}${BYSTANDER}<x-outer></x-outer><div id="declared">`,
    '<template shadowrootmode="open"><h2>Before</h2></template>',
    "</div>",
  );
  const counts = await probe(page);
  await page.addInitScript(() => {
    document.onreadystatechange = () => {
      window.whenParsed ??= window.lastSeen;
    };
    setInterval(() => {
      window.lastSeen = document.querySelector("#declared")?.shadowRoot?.textContent;
    }, 20);
  });
  await page.goto(site.url);
  expect(await page.evaluate(() => window.whenParsed)).toBe("Declared");
  for (const [name, content] of [
    ["x-outer", "<x-inner></x-inner>"],
    ["x-inner", "<h1>Original</h1>"],
  ]) {
    await page.evaluate(
      ([tag, innerHTML]) => {
        customElements.define(
          tag,
          class extends HTMLElement {
            connectedCallback() {
              const root = this.attachShadow({ mode: "open" });
              setTimeout(() => Object.assign(root, { innerHTML }), 50);
            }
          },
        );
      },
      [name, content],
    );
    await sleep(150);
  }
  await expect(page.locator("h1")).toHaveText("Variation");
  await page.locator("h1").evaluate((element) => element.replaceChildren("Original again"));
  await expect(page.locator("h1")).toHaveText("Variation");
  await expect(page.locator("h2")).toHaveText("Declared");
  expect(await counts()).toEqual(STEADY);
  await page.click("h1");
  await expect.poll(() => site.goals).toHaveLength(1);
});
