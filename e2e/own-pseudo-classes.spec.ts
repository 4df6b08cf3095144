import { agent, script, setText } from "../test/projects.ts";
import { chunked, expect, frames, probe, push, quiet, STEADY, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const card = (name, label = "Add") => `<div class="card"><h5>${name}</h5><button>${label}</button></div>`;
const FANCY = '.card:has-text("Fancy Product")';
const BUY = { code: "g-buy", on: { click: `${FANCY} button` }, limit: 9 };
const LIST = "<ul><li>a</li><li>b</li><li>c</li></ul><ol></ol>";
const move = (selector, target, position) => ({ module: "wa-move", selector, target, position });
const [OPENING] = html("|").split("|");

test("a gate, changes, a goal and its amount go by the page's own text after we have changed it", async ({
  page,
  site,
}) => {
  await site.publish(
    {
      goals: [{ ...BUY, value: { from: `${FANCY} i`, currency: "USD" } }],
      agents: [
        agent(
          [
            setText(`${FANCY} h5`, "Plain"),
            setText('h5:has-text("Plain")', "Fancy Product"),
            setText(`${FANCY} button`, "Buy"),
          ],
          { selector: FANCY },
        ),
      ],
    },
    card("Plain</h5><i>$1</i><h5>") +
      card("Fancy\n Product</h5><i>$40</i><h5>", "Original") +
      card("Fancy Products"),
  );
  const seen = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("h5:first-child")).toHaveText(["Fancy Product", "Plain", "Fancy Products"]);
  await expect(page.locator("button")).toHaveText(["Add", "Buy", "Add"]);
  expect(await seen()).toEqual(STEADY);
  for (const button of await page.locator("button").all()) await button.click();
  await quiet();
  await expect.poll(() => site.goals).toMatchObject([{ g: "g-buy", v: 40 }]);
});

test("text that a framework writes later begins a match, and ends it", async ({ page, site }) => {
  await site.publish({ agents: [agent(setText(`${FANCY} button`, "Buy"))] }, card("Loading"));
  await page.goto(site.url);
  const rename = (name) =>
    page.locator("h5").evaluate((heading, data) => Object.assign(heading.firstChild, { data }) && 0, name);
  await rename("Fancy Product");
  await expect(page.locator("button")).toHaveText("Buy");
  await rename("Another");
  await expect(page.locator("button")).toHaveText("Add");
});

test("what the parser sends ahead of the text does not flicker, and a text may come in two pieces", async ({
  page,
  site,
}) => {
  await site.publish({
    agents: [agent([setText(`${FANCY} button`, "Buy"), setText('h5:has-text("Fancy")', "New")])],
  });
  site.routes["/"] = chunked(
    150,
    `${OPENING}<p class="bystander">Shop</p><div class="card"><button>Original</button>`,
    "<h5>Fancy ",
    'Product</h5></div><div class="card"><button>Add</button>',
    "</div>",
  );
  const seen = await probe(page);
  await page.goto(site.url);
  expect(await seen()).toEqual(STEADY);
  await expect(page.locator("button, h5")).toHaveText(["Buy", "New", "Add"]);
  expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
});

test("a goal and a later change find their element on a translated page", async ({ page, site }) => {
  await site.publish({
    goals: [{ ...BUY, on: { click: 'button:has-text("Add")' } }],
    viewStates: [{ code: "open" }],
    agents: [
      agent([], {}, { code: "a-first" }),
      agent(setText(`${FANCY} button`, "Buy"), { vstates: ["open"] }),
    ],
  });
  site.routes["/"] = html(card("Fancy Product")).replace("<html>", '<html lang="en">');
  await page.goto(site.url);
  await page.evaluate(() => {
    document.documentElement.lang = "de";
    for (const element of document.querySelectorAll("h5, button"))
      element.innerHTML = "<font><font>Wort</font></font>";
  });
  await page.click("button");
  await expect.poll(() => site.goals).toMatchObject([{ g: "g-buy" }]);
  await push(page, { view: "open" });
  await expect(page.locator("button")).toHaveText("Buy");
});

test(":nth-match counts as the page would without our inserts and moves", async ({ page, site }) => {
  const item = (position) => `ul > li:nth-match(${position})`;
  await site.publish(
    {
      goals: [{ code: "g-third", on: { click: item(3) }, limit: 9 }],
      agents: [
        agent([
          { module: "wa-insert", selector: "ul", html: "<li>ours</li>", position: "prepend" },
          move(item(3), item(2), "before"),
          move(item(1), "ol", "append"),
          setText(item(2), "second"),
        ]),
      ],
    },
    LIST,
  );
  await page.goto(site.url);
  await expect(page.locator("li")).toHaveText(["ours", "c", "second", "a"]);
  for (const name of ["ours", "second", "a"]) await page.getByText(name, { exact: true }).click();
  await quiet();
  expect(site.goals).toEqual([]);
  await page.getByText("c", { exact: true }).click();
  await expect.poll(() => site.goals).toMatchObject([{ g: "g-third" }]);
});

test(":nth-match follows the page's own removals, and a moved element goes with its old list", async ({
  page,
  site,
}) => {
  await site.publish({ agents: [agent(move("ul li:nth-match(2)", "ol", "append"))] }, LIST);
  await page.goto(site.url);
  await expect(page.locator("ol")).toHaveText("b");
  await page.evaluate(() => document.querySelector("li").remove());
  await expect(page.locator("li")).toHaveText(["b", "c"]);
  await expect(page.locator("ol")).toHaveText("c");
  await page.evaluate(() => document.querySelector("ul").replaceChildren());
  await expect(page.locator("li")).toHaveCount(0);
});

test("before an async tag, the inline script hides all that may match", async ({ page, site }) => {
  await site.publish({ agents: [agent(setText(`${FANCY} button`, "Buy"))] });
  const built = site.build.files["waxwing.js"];
  site.routes["/waxwing.js"] = chunked(300, " ", built);
  const head = `<script>${site.build.prehide}</script>${TAG.replace(">", " async>")}`;
  site.routes["/"] = html(`<p class="bystander">Shop</p>${card("Fancy Product", "Original")}`, head);
  const seen = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("button")).toHaveText("Buy");
  await frames(page);
  expect(await seen()).toEqual(STEADY);
});

test("a script without visual actions waits at its gate for the text", async ({ page, site }) => {
  const agents = [agent(script("document.title = 'B'"), { selector: FANCY })];
  await site.publish({ goals: [BUY], agents }, card("Loading"));
  await page.goto(site.url);
  await quiet();
  expect(site.selections).toEqual([]);
  await page.evaluate(() => {
    document.querySelector("h5").firstChild.data = "Fancy Product";
  });
  await expect(page).toHaveTitle("B");
  await page.click("button");
  await expect.poll(() => site.goals).toMatchObject([{ g: "g-buy" }]);
});

test("later actions and a goal find a link by the address that the page gave it", async ({ page, site }) => {
  const selector = 'a:had([href="#cart"])';
  const actions = [
    { module: "wa-set-attr", selector, name: "href", value: "#pay" },
    setText(selector, "Pay"),
  ];
  await site.publish(
    { goals: [{ code: "g-cart", on: { click: selector } }], agents: [agent(actions)] },
    '<a href="#pay">Other</a> <a href="#cart">Cart</a>',
  );
  await page.goto(site.url);
  await expect(page.locator("a[href='#pay']")).toHaveText(["Other", "Pay"]);
  await page.getByText("Pay").click();
  await expect.poll(() => site.goals).toMatchObject([{ g: "g-cart" }]);
});
