import { agent, onPath, setText } from "../test/projects.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const SELS = { "a-test": "B" };

test("declared goals fire on click, submit, visibility and URL", async ({ page, site }) => {
  const goals = [
    { code: "click", on: { click: ".buy" }, limit: 9 },
    { code: "submit", on: { submit: "form" }, limit: 9 },
    { code: "visible", on: { visible: "footer" }, limit: 9 },
    { code: "url", on: { url: onPath("/thanks") }, limit: 9 },
  ];
  await site.publish(
    { goals, agents: [agent([])] },
    '<form onsubmit="return false"><input></form><div style="height:3000px"></div><footer>End</footer>',
  );
  await page.goto(site.url);
  await page.evaluate(() =>
    document.body.insertAdjacentHTML(
      "afterbegin",
      '<p class="buy" onclick="event.stopPropagation()"><b>Buy</b></p>',
    ),
  );
  await page.click("input");
  await quiet();
  expect(site.goals).toEqual([]);
  await page.click("b");
  await page.press("input", "Enter");
  await page.locator("footer").scrollIntoViewIfNeeded();
  await expect.poll(() => site.goals).toHaveLength(3);
  await page.evaluate(() => {
    history.pushState(null, "", "/thanks");
    history.replaceState(null, "", "/thanks?order=1");
  });
  await quiet();
  expect(site.goals).toEqual(goals.map(({ code }) => ({ g: code, sels: SELS })));
});

test("values, their range and the limit hold across pages", async ({ page, site }) => {
  await site.publish(
    { goals: [{ code: "g", limit: 3, value: { min: 0, max: 100 } }], agents: [agent([])] },
    "",
  );
  await page.goto(site.url);
  await push(page, { g: "g", v: 101 }, { g: "g", v: -1 }, { g: "g", v: 0 }, { g: "g", v: "19.99" });
  await page.reload();
  await push(page, { g: "g", v: 100 }, { g: "g", v: 5 });
  await quiet();
  expect(site.goals.map(({ v }) => v).sort()).toEqual([0, 100, 19.99]);
  expect(site.leftOut.map(({ left, v }) => `${left} ${v}`).sort()).toEqual(["g -1", "g 101", "g 5"]);
});

test("a goal credits only its own agents, and only those that selected earlier", async ({ page, site }) => {
  const agents = [
    agent([]),
    agent([], { conds: onPath("/later") }, { code: "a-later" }),
    agent([], {}, { code: "a-unrelated" }),
  ];
  await site.publish({ goals: [{ code: "g", agents: ["a-test", "a-later"] }], agents }, "");
  await page.goto(site.url);
  await push(page, { g: "g" });
  await expect.poll(() => site.goals).toHaveLength(1);
  await page.goto(`${site.url}/later`);
  await push(page, { g: "g" });
  await expect.poll(() => site.goals.map(({ sels }) => sels)).toEqual([SELS, { "a-later": "B" }]);
});

test("the data layer carries selections out, and goals and view states in", async ({ page, site }) => {
  await site.publish({
    dataLayer: "layer",
    goals: [{ code: "g", on: { event: "purchase" }, limit: 9, value: {} }],
    viewStates: [{ code: "cart", on: { event: "view_cart" } }],
    agents: [agent([]), agent(setText("h1", "Variation"), { vstates: ["cart"] }, { code: "a-cart" })],
  });
  // The last script wraps push as Tag Manager does when it loads.
  site.routes["/"] = html(
    "<h1>Original</h1>",
    `<script>layer = [{ event: "purchase", value: 1 }]</script>${TAG}
    <script>seen = []; const earlier = layer.push; layer.push = function (item) { seen.push(item); return earlier.call(layer, item) }; function gtag() { layer.push(arguments) }</script>`,
  );
  await page.goto(site.url);
  await page.evaluate(() => {
    window.layer.push(null);
    window.layer.push({ event: "purchase", ecommerce: { value: 2 } });
    window.gtag("event", "purchase", { value: 3 });
    window.layer.push({ event: "view_cart" });
  });
  await expect(page.locator("h1")).toHaveText("Variation");
  await expect.poll(() => site.goals.map(({ v }) => v)).toEqual([1, 2, 3]);
  expect(await page.evaluate(() => window.layer.filter((item) => item?.waxwing))).toEqual(
    ["a-test", "a-cart"].map((code) => ({
      event: "waxwing_selection",
      waxwing: { agent: code, choice: "B", policy: "r" },
    })),
  );
  expect(await page.evaluate(() => window.seen.length)).toBe(5);
});

test("a callback hears earlier and later selections", async ({ page, site }) => {
  await site.publish({ agents: [agent([]), agent([], { vstates: ["cart"] }, { code: "a-cart" })] }, "");
  await page.goto(site.url);
  await page.reload();
  const heard = await page.evaluate(() => {
    const selections = [];
    window.waxwing.push({ onSelection: (selection) => selections.push(selection) });
    window.waxwing.push({ view: "cart" });
    return selections;
  });
  expect(heard).toEqual([
    { agent: "a-test", choice: "B", policy: "s" },
    { agent: "a-cart", choice: "B", policy: "r" },
  ]);
});

test("with cookieDomain, a goal on one subdomain credits a selection on another", async ({ page, site }) => {
  await site.publish(
    { cookieDomain: ".shop.localhost", goals: [{ code: "g" }], agents: [agent([], { conds: onPath("/") })] },
    "",
  );
  await page.goto(`http://www.shop.localhost:${site.port}/`);
  await expect.poll(() => site.selections).toHaveLength(1);
  await page.goto(`http://pay.shop.localhost:${site.port}/thanks`);
  await push(page, { g: "g" });
  await expect.poll(() => site.goals).toEqual([{ g: "g", sels: SELS }]);
  expect(site.events[1].vid).toBe(site.events[0].vid);
});
