import { agent, onPath, script, setText } from "../test/projects.ts";
import { expect, quiet, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const PROJECT = {
  goals: [{ code: "g", on: { click: "h1" } }],
  agents: [
    agent(
      [
        setText("h1", "Variation"),
        { module: "wa-set-html", selector: "h2", html: "Rich <b>text</b>" },
        { module: "wa-move", selector: "h3", target: "h1", position: "before" },
        script("element.textContent = 'Loaded'", { selector: "h4", ext: true }),
      ],
      { conds: onPath("/in") },
    ),
    agent({ module: "wa-redirect", url: "/in" }, { conds: onPath("/away") }, { code: "a-redirect" }),
  ],
};
const BODY = "<h1>1</h1><h2>2</h2><h3>Moved</h3><h4>4</h4>";

/** What old libraries and careless pages do, before or after the tag. */
const HABITS = {
  "gives arrays and objects a toJSON":
    'Array.prototype.toJSON = function () { return "[" + this + "]" }; Object.prototype.toJSON = () => "object"',
  "adds to Object.prototype":
    "Object.prototype.extend = Object.prototype.forEach = Object.prototype.each = () => {}",
  "has its own Date.now": "Date.now = () => new Date()",
  "has a remove that needs a parent":
    "CharacterData.prototype.remove = Element.prototype.remove = function () { this.parentNode.removeChild(this) }",
  "declares classes with the DOM's names":
    'function Text() {} function Comment() {} function Node() {} function Request() {} var NodeList = 1, URL = "/api"',
  "declares its own Map with const": "const Map = {}, Set = {}",
};

/** Only a tag that runs first can do without these. */
const LATER_HABITS = {
  "replaces the collections": "Map = Set = WeakMap = WeakSet = function () {}",
  "replaces fetch, timers and observers":
    "fetch = setTimeout = queueMicrotask = MutationObserver = () => { throw new Error('Not now') }",
};

for (const [habit, when, head] of [
  ...Object.entries(HABITS).map(([name, js]) => [name, "before", `<script>${js}</script>${TAG}`]),
  ...Object.entries({ ...HABITS, ...LATER_HABITS }).map(([name, js]) => [
    name,
    "after",
    `${TAG}<script>${js}</script>`,
  ]),
]) {
  test(`a page ${habit} ${when} the tag`, async ({ page, site }) => {
    await site.publish(PROJECT);
    site.routes["*"] = html(BODY, head);
    site.status = 503;
    await page.goto(site.url);
    await page.evaluate('history.pushState(null, "", "/away")').catch(() => {});
    await expect(page.locator("body > *")).toHaveText(["Moved", "Variation", "Rich text", "Loaded"]);
    await page.click("h1");
    await expect.poll(() => site.attempts.length).toBeGreaterThan(0);
    site.status = 200;
    await expect
      .poll(() => [site.selections.sort(), site.goals.length])
      .toEqual([["a-redirect:B", "a-test:B"], 1]);
    await page.evaluate('history.pushState(null, "", "/out")');
    await expect(page.locator("body > *")).toHaveText(["1", "2", "Moved", "Loaded"]);
    await quiet();
    expect([site.errors, [...new Set(site.events.map(({ ts }) => typeof ts))]]).toEqual([[], ["number"]]);
  });
}

test("a variation's code gets the page's own globals", async ({ page, site }) => {
  await site.publish({ agents: [agent(script("element.textContent = URL + fetch()", { selector: "h1" }))] });
  site.routes["/"] = html(BODY, `${TAG}<script>URL = "/api"; fetch = () => "/mine"</script>`);
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("/api/mine");
});

test.describe("a copy of the script in an optimiser's folder", () => {
  const EXT = script("element.textContent = 'Loaded'", { selector: "h1", ext: true, prehide: true });

  async function publish(site, endpoint) {
    await site.publish({ endpoint, agents: [agent(EXT)] });
    site.routes["/"] = html(BODY, '<script src="/cache/min/1/waxwing.js?ver=a/b"></script>');
    site.routes["/cache/min/1/waxwing.js"] = site.build.script;
    site.routes["*"] = (response) => response.writeHead(404).end();
  }

  test("finds its lazy files at the collector", async ({ page, site }) => {
    await publish(site, `http://localhost:${site.port}/events`);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Loaded");
    await page.goto(`${site.url}/?waxwing-qa=1`);
    await expect(page.getByRole("region", { name: "Waxwing QA" })).toContainText("Showing B");
    await expect(page.locator("h1")).toHaveText("Loaded");
    await quiet();
    expect(site.errors).toEqual([]);
  });

  test("takes no code from another kind of endpoint, and reports that", async ({ page, site }) => {
    await publish(site, "/hooks/abc");
    const bodies = [];
    await page.route("**/hooks/abc", (route) => bodies.push(route.request().postData()) && route.fulfill());
    await page.goto(site.url);
    await expect.poll(() => bodies.join()).toContain("Could not load");
    expect(site.requested.filter((path) => path.startsWith("/hooks"))).toEqual([]);
  });
});
