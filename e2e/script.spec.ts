import { agent, onPath, script, setText } from "../test/projects.ts";
import { expect, opacity, probe, push, quiet, STEADY, sleep, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const BODY = '<h1>Original</h1><p class="bystander">Text</p>';
const VARY = "element.textContent = 'Variation'";

test("a script sees element, md and traits, and pasted code keeps its meaning", async ({ page, site }) => {
  const js = `undeclared = 1; window._code = { _target: 2 }; const start = "</script> é"; SETTINGS = { global: 3 };
    element.textContent = [md.word, traits, window.undeclared, Object.keys(window._code), start, SETTINGS.global, confirm === window.confirm].join(" ")`;
  const choices = [
    { code: "A", weight: 0 },
    { code: "B", md: { word: "hello" } },
  ];
  await site.publish({
    traits: { status: ["vip"] },
    agents: [agent(script(js, { selector: "h1", ctx: true }), {}, { choices })],
  });
  site.routes["/"] = html(
    BODY,
    `<script>waxwing = [{ traits: ["cust/status:vip", "not:declared"] }]</script>${TAG}`,
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("hello status:vip 1 _target </script> é 3 true");
  await expect.poll(() => site.batches[0]?.traits).toEqual(["status:vip"]);
  expect(site.build.script).not.toMatch(/\beval\b|Function\(/);
});

test("code without a selector waits for the page only if it looks into it", async ({ page, site }) => {
  await site.publish(
    {
      agents: [
        agent(script("window.early = document.readyState")),
        agent(
          script("const element = document.querySelector('h1'); element.textContent = 'Variation'"),
          {},
          { code: "a-2" },
        ),
      ],
    },
    BODY,
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Variation");
  expect(await page.evaluate(() => window.early)).toBe("loading");
});

test("script files run as statements or through their default export", async ({ page, site }) => {
  const files = {
    "agents/plain.ts":
      'import { word } from "../lib/word"; declare const element: Element; element.textContent = word as string;',
    "agents/default.js": "export default ({ element }) => { element.textContent = 'Default' }",
    "agents/bare.js": "if (!element) return; element.textContent = 'Bare'",
    "lib/word.ts": 'export const word: string = "Plain";',
  };
  const agents = ["plain.ts", "default.js", "bare.js"].map((file, index) =>
    agent({ module: "wa-script", file, selector: `h${index + 1}` }, {}, { code: `a${index}` }),
  );
  await site.publish({ agents, files }, "<h1>1</h1><h2>2</h2><h3>3</h3>");
  await page.goto(site.url);
  await expect(page.locator("body")).toHaveText("PlainDefaultBare");
  await quiet();
  expect(site.errors).toEqual([]);
});

test("selectors are awaited by one observer, with no polling", async ({ page, site }) => {
  await page.addInitScript(() => {
    window.calls = {};
    for (const name of ["MutationObserver", "setInterval", "requestAnimationFrame"]) {
      const count = () => Object.assign(window.calls, { [name]: (window.calls[name] ?? 0) + 1 });
      window[name] = new Proxy(window[name], {
        construct: (...args) => count() && Reflect.construct(...args),
        apply: (...args) => count() && Reflect.apply(...args),
      });
    }
  });
  await site.publish(
    {
      agents: ["#a", ".b.ready", "ul > li:nth-child(2)"].map((selector, index) =>
        agent(script(VARY, { selector }), {}, { code: `a${index}` }),
      ),
    },
    '<p class="b">b</p><ul><li>first</li></ul>',
  );
  await page.goto(site.url);
  await sleep(300);
  const result = await page.evaluate(async () => {
    document.body.insertAdjacentHTML("afterbegin", '<div><p id="a">a</p></div>');
    await 0;
    document.querySelector(".b").classList.add("ready");
    await 0;
    document.querySelector("ul").insertAdjacentHTML("afterbegin", "<li>new</li>");
    await 0;
    return [document.body.textContent, window.calls];
  });
  expect(result).toEqual(["VariationVariationnewVariation", { MutationObserver: 1 }]);
});

test.describe("prehide", () => {
  const waiting = (js, changeSet = {}) =>
    agent(script(js, { selector: "h1", prehide: true }), { selector: "#gate", ...changeSet });
  const openGate = (page) =>
    page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<i id=gate></i>"));

  for (const [name, definition, text] of [
    ["on apply", waiting(VARY), "Variation"],
    ["on error", waiting("throw new Error('broken')"), "Original"],
    ["on failing a later gate", waiting(VARY, { js: "return false" }), "Original"],
  ]) {
    test(`hides only the target, keeps its box, and ends ${name}`, async ({ page, site }) => {
      await site.publish({ prehideMs: 30_000, agents: [definition] }, BODY);
      const counts = await probe(page);
      await page.goto(site.url);
      const box = await page.locator("h1").boundingBox();
      expect(await counts()).toEqual(STEADY);
      await openGate(page);
      expect(await opacity(page, "h1")).toBe("1");
      await expect(page.locator("h1")).toHaveText(text);
      expect(await page.locator("h1").boundingBox()).toEqual(box);
    });
  }

  test("ends after prehideMs, and the variation still comes", async ({ page, site }) => {
    await site.publish({ prehideMs: 300, agents: [waiting(VARY)] }, BODY);
    await page.goto(site.url);
    await expect.poll(() => opacity(page, "h1")).toBe("1");
    await openGate(page);
    await expect(page.locator("h1")).toHaveText("Variation");
  });

  test("hides nothing for the control or on other pages", async ({ page, site }) => {
    const control = { ...waiting(VARY), choices: [{ code: "A" }, { code: "B", weight: 0 }] };
    await site.publish(
      {
        prehideMs: 30_000,
        agents: [control, { ...waiting(VARY, { conds: onPath("/other") }), code: "a-2" }],
      },
      BODY,
    );
    await page.goto(site.url);
    expect(await opacity(page, "h1")).toBe("1");
  });
});

test("watch reapplies after the page's changes, and not after its own or unrelated ones", async ({
  page,
  site,
}) => {
  const js = "window.runs = (window.runs || 0) + 1; element.textContent += '!'";
  await site.publish(
    {
      agents: [
        agent(script(js, { selector: "h1", watch: true })),
        agent(script("element.textContent += '?'", { selector: "h2" }), {}, { code: "a-once" }),
      ],
    },
    "<h1>One</h1><h2>One</h2><p></p>",
  );
  await page.goto(site.url);
  const headings = page.locator("h1, h2");
  await page.evaluate(() => document.querySelector("p").append("unrelated"));
  await expect(headings).toHaveText(["One!", "One?"]);
  await headings.evaluateAll((all) =>
    all.map((heading) => Object.assign(heading.firstChild, { data: "Two" }) && 0),
  );
  await expect(headings).toHaveText(["Two!", "Two"]);
  await page.evaluate(() => Object.assign(document.body, { innerHTML: "<h1>Three</h1><h2>Three</h2>" }) && 0);
  await expect(headings).toHaveText(["Three!", "Three"]);
  expect(await page.evaluate(() => window.runs)).toBe(3);
});

test("watch_sel reapplies when the page adds such an element, or removes the one that the script made", async ({
  page,
  site,
}) => {
  const agents = [
    agent(
      script("element.dataset.items = element.children.length", {
        selector: "ul",
        watch: true,
        watch_sel: "ul li",
      }),
    ),
    agent(
      script("element.insertAdjacentHTML('beforeend', '<b class=icon>*</b>')", {
        selector: "h2",
        watch: true,
        watch_sel: "h2 .icon",
      }),
      {},
      { code: "a-icon" },
    ),
  ];
  await site.publish({ agents }, "<ul><li>a</li></ul><h2>One</h2>");
  await page.goto(site.url);
  await page.evaluate(() => {
    document.querySelector("ul").append(document.createElement("li"));
    document.querySelector("h2").textContent = "Two";
  });
  await expect(page.locator("ul")).toHaveAttribute("data-items", "2");
  await expect(page.locator("h2")).toHaveText("Two*");
});

test("with confirm, the visitor counts and earns goals only after confirm()", async ({ page, site }) => {
  await site.publish(
    {
      goals: [{ code: "g" }],
      agents: [agent(script(`${VARY}; element.onclick = confirm`, { selector: "h1", confirm: true }))],
    },
    BODY,
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Variation");
  await push(page, { g: "g" });
  await quiet();
  expect(site.events).toEqual([]);
  await page.dblclick("h1");
  await push(page, { g: "g" });
  await expect.poll(() => site.goals).toHaveLength(1);
  expect(site.selections).toEqual(["a-test:B"]);
});

test("ext code is a hashed file that only its variation loads, without flicker", async ({ page, site }) => {
  const actions = {
    A: [script("element.textContent = 'Control'", { ext: true })],
    B: [script(VARY, { ext: true, prehide: true })],
  };
  await site.publish({ prehideMs: 30_000, agents: [agent([], { selector: "h1", actions })] }, BODY);
  const [name, code] = Object.entries(site.build.files).find(
    ([file, text]) => !file.includes("editor") && text.includes("Variation"),
  );
  site.routes[`/${name}`] = (response) => sleep(400).then(() => response.end(code));
  const counts = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Variation");
  expect(await counts()).toEqual(STEADY);
  expect(name).toMatch(/^waxwing-[\da-f]{16}\.js$/);
  expect(site.requested.filter((path) => path.endsWith(".js"))).toEqual(["/waxwing.js", `/${name}`]);

  site.routes[`/${name}`] = (response) => response.writeHead(404).end();
  await page.reload();
  await expect.poll(() => site.errors).toEqual([`Could not load ${name}`]);
  expect(await opacity(page, "h1")).toBe("1");
});

test("errors are caught, reported and bounded, and other agents go on", async ({ page, site }) => {
  const agents = [
    agent(script("null.x"), {}, { code: "a-sync" }),
    agent(script("await 0; throw new Error('later')"), {}, { code: "a-async" }),
    agent([], { js: "if (something) { return true; }" }, { code: "a-gate" }),
    agent(script("throw Math.random()", { selector: "p", watch: true }), {}, { code: "a-noisy" }),
    agent(setText("h1", "Variation")),
  ];
  await site.publish({ agents }, BODY);
  await page.goto(site.url);
  for (let round = 0; round < 10; round++) await page.locator("p").evaluate((element) => element.append("."));
  await expect(page.locator("h1")).toHaveText("Variation");
  await quiet();
  const errorsOf = (code) => site.events.filter(({ a, err }) => a === code && err).map(({ err }) => err);
  expect(errorsOf("a-sync")).toEqual([expect.stringContaining("TypeError")]);
  expect(errorsOf("a-async")).toEqual(["Error: later"]);
  expect(errorsOf("a-gate")).toEqual(["ReferenceError: something is not defined"]);
  expect(errorsOf("a-noisy")).toHaveLength(3);
  expect(site.selections).not.toContain("a-gate:B");
});
