import { agent, diagram, onPath } from "../test/projects.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const project = (on) => ({
  goals: [
    { code: "g", on, limit: 100 },
    { code: "g-end", limit: 100 },
  ],
  agents: [agent([])],
});
const count = (site, code = "g") => site.goals.filter(({ g }) => g === code).length;

const form = (onsubmit, attributes = "", field = 'value="a@example.com"') =>
  `<form action="/done" onsubmit="${onsubmit}" ${attributes}><input name="mail" ${field}><button>Send</button></form><p id="note"></p>`;
const CANCEL = "event.preventDefault();";
const COMPLAIN = "note.innerText = 'Not an address';";

const FORMS = {
  "by the browser": [1, form("")],
  "with propagation stopped": [1, form("event.stopPropagation()")],
  "by submit() after the page's own check": [1, form(`${CANCEL} this.submit()`)],
  "by submit() as well as the browser": [1, form("this.submit()")],
  "by submit() from a plain button": [
    1,
    '<form action="/done"><button type="button" onclick="form.submit()">Send</button></form>',
  ],
  "by fetch": [1, form(`${CANCEL} note.innerText = 'Sending'; fetch('/api', { method: 'POST' })`)],
  "by a fetch whose answer is not read": [
    1,
    form(`${CANCEL} note.innerText = 'Sending'; fetch('/analytics/demo')`),
  ],
  "by JSONP": [
    1,
    form(
      `${CANCEL} note.append(Object.assign(document.createElement('script'), { src: '/list.js?mail=a' }))`,
    ),
  ],
  "by submit() after fetching a token": [
    1,
    form(`${CANCEL} fetch('/api').then(() => setTimeout(() => this.submit(), 300))`),
  ],
  "turned down by an error status": [0, form(`${CANCEL + COMPLAIN} fetch('/refuse')`)],
  "turned down while the page polls": [0, form(`${CANCEL} mail.className = 'error'; fetch('/cart')`)],
  "by a script that then leads on": [
    1,
    form(`${CANCEL} note.innerText = 'Sending'; location.assign('/done')`),
  ],
  "by a script that then removes it": [1, form(`${CANCEL} this.remove()`)],
  "turned down with a message": [0, form(CANCEL + COMPLAIN)],
  "turned down, and that is tracked": [0, form(`${CANCEL + COMPLAIN} fetch('/g/collect')`)],
  "turned down for an empty field": [0, form("return false", "", "")],
  "turned down by its constraints": [
    0,
    form(`${CANCEL} fetch('/api')`, "novalidate", 'type="email" value="no"'),
  ],
  "turned down by the server": [0, form(`${CANCEL} mail.ariaInvalid = true; fetch('/api')`)],
};

test("a form counts once when it is sent, and not when it is turned down", async ({ page, site }) => {
  await site.publish(project({ submit: "form" }), "");
  site.routes["/list.js"] = "";
  site.routes["/refuse"] = (response) => response.writeHead(422).end();
  site.routes["/analytics/demo"] = (response) =>
    response.writeHead(200, { "cache-control": "no-store" }).end("{}");
  const counted = {};
  for (const [index, [name, [expected, body]]] of Object.entries(FORMS).entries()) {
    const before = count(site);
    site.routes["/form"] = html(body);
    await page.goto(`${site.url}/form`);
    await page.click("button");
    if (expected) await expect.poll(() => count(site), name).toBeGreaterThan(before);
    await quiet();
    await page.goto(`${site.url}/next`);
    await push(page, { g: "g-end" });
    await expect.poll(() => count(site, "g-end")).toBe(index + 1);
    counted[name] = [count(site) - before, body];
  }
  expect(counted).toEqual(FORMS);
});

test("a form in a shadow root counts", async ({ page, site }) => {
  const body = `<x-form><template shadowrootmode="open">${form("")}</template></x-form>`;
  await site.publish(project({ submit: "x-form >>> form" }), body);
  await page.goto(site.url);
  await page.press("input", "Enter");
  await expect.poll(() => count(site)).toBe(1);
});

test("a click counts once, by any way of making it", async ({ page, site }) => {
  const body = `<a class="goal" href="/next" target="_blank">Link</a><button class="goal">Buy</button>
    <label class="goal"><input type="checkbox"><b>Agree</b></label>`;
  await site.publish(project({ click: ".goal" }), body);
  await page.goto(site.url);
  const ways = [
    [0, () => page.click("button", { button: "middle" })],
    [0, () => page.click("a", { button: "right" })],
    [1, () => page.click("b")],
    [1, () => page.press("button", "Enter")],
    [1, () => page.click("a", { button: "middle" })],
  ];
  for (const [index, [expected, act]] of ways.entries()) {
    const before = count(site);
    await act();
    await push(page, { g: "g-end" });
    await expect.poll(() => count(site, "g-end")).toBe(index + 1);
    expect(count(site) - before, `${act}`).toBe(expected);
  }
});

test("a click counts only on its goal's pages", async ({ page, site }) => {
  const goal = (code, clickPages) => ({ code, on: { click: "button" }, limit: 9, clickPages });
  const pages = { diagram: diagram(...["/", "/two"].map((path) => ({ conds: onPath(path), actions: {} }))) };
  await site.publish(
    {
      goals: [goal("g-tested", "tested"), goal("g-cart", onPath("/cart")), goal("g-any")],
      agents: [agent([], {}, pages)],
    },
    "<button>Go</button>",
  );
  await page.goto(site.url);
  for (const path of ["/two", "/cart", "/other"]) {
    await page.evaluate((to) => history.pushState(null, "", to), path);
    await page.click("button");
  }
  await expect
    .poll(() => site.goals.map(({ g }) => g))
    .toEqual(["g-tested", "g-any", "g-cart", "g-any", "g-any"]);
});
