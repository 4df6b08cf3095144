import { ALWAYS_B, agent, diagram, onPath, script, setText } from "../test/projects.ts";
import { expect, opacity, push, quiet, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const H1 = "<h1>Original</h1>";
const vary = setText("h1", "Variation");

test("gates run in order, and the visitor counts only past the last", async ({ page, site }) => {
  const changeSet = {
    conds: onPath("/in"),
    vstates: ["cart"],
    selector: "#late",
    js: "window.asked = (window.asked || 0) + 1; return window.eligible",
  };
  await site.publish(
    { agents: [agent(vary, changeSet, { conds: [["${v.inputs.plan}", "is", "pro"]] })] },
    H1,
  );
  const asked = () => page.evaluate(() => window.asked);
  const addLate = () => page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<p id=late>"));

  await page.goto(`${site.url}/out`);
  await addLate();
  await push(page, { view: "cart" }, { inputs: { plan: "pro" } });
  expect(await asked()).toBeUndefined();

  await page.goto(`${site.url}/in`);
  await addLate();
  expect(await asked()).toBeUndefined();

  await page.reload();
  await push(page, { view: "cart" });
  expect(await asked()).toBeUndefined();
  await addLate();
  expect(await asked()).toBe(1);
  await page.evaluate(() => Object.assign(window, { eligible: true }) && 0);
  await push(page, { inputs: { plan: "free" } });
  expect(await asked()).toBe(2);
  await quiet();
  expect(site.events).toEqual([]);
  await expect(page.locator("h1")).toHaveText("Original");
  expect(await opacity(page, "h1")).toBe("1");

  await push(page, { inputs: { plan: "pro" } });
  await expect(page.locator("h1")).toHaveText("Variation");
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  await push(page, { view: "home" });
  await expect(page.locator("h1")).toHaveText("Original");
});

test("an action's own selector never affects counting", async ({ page, site }) => {
  await site.publish({ agents: [agent(script("element.remove()", { selector: "#never" }))] }, H1);
  await page.goto(site.url);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("several agents and change sets share a page, with one selection each", async ({ page, site }) => {
  const two = diagram(
    { actions: { B: [setText("h1", "One")] } },
    { actions: { B: [setText("h2", "Two")] } },
    { conds: onPath("/no"), actions: { B: [setText("h4", "No")] } },
  );
  await site.publish(
    { agents: [agent([], {}, { diagram: two }), agent(setText("h3", "Three"), {}, { code: "constructor" })] },
    "<h1>1</h1><h2>2</h2><h3>3</h3><h4>4</h4>",
  );
  await page.goto(site.url);
  await expect(page.locator("body")).toHaveText("OneTwoThree4");
  await quiet();
  expect(site.selections).toEqual(["a-test:B", "constructor:B"]);
  expect(site.attempts).toHaveLength(1);
  expect(site.attempts[0].headers["content-type"]).toMatch(/^text\/plain/);
  expect(site.batches[0]).toMatchObject({ v: 1, vid: expect.any(String), sent: expect.any(Number) });
});

test("paused agents show one choice and record nothing; stopped ones are not in the script", async ({
  page,
  site,
}) => {
  const actions = { A: [setText("h2", "Control")], B: [setText("h2", "Secret")] };
  await site.publish(
    {
      goals: [{ code: "g" }],
      agents: [
        agent(
          vary,
          {},
          { status: "paused", pausedAt: "B", choices: [{ code: "A" }, { code: "B", weight: 0 }] },
        ),
        agent([], { actions }, { code: "a-control", status: "paused" }),
        agent(setText("h3", "Secret"), {}, { code: "a-stopped", status: "stopped" }),
      ],
    },
    "<h1>1</h1><h2>2</h2><h3>3</h3>",
  );
  await page.goto(site.url);
  await push(page, { g: "g" });
  await expect(page.locator("body")).toHaveText("VariationControl3");
  await quiet();
  expect(site.events).toEqual([]);
  expect(site.build.script).not.toMatch(/Secret|a-stopped/);
});

test("a selection sticks when the weights change, and a new id starts afresh", async ({
  page,
  site,
  context,
}) => {
  await site.publish({ agents: [agent(vary)] }, H1);
  await page.goto(site.url);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  await site.publish({ agents: [agent(vary, {}, { choices: [{ code: "A" }, { code: "B", weight: 0 }] })] });
  await page.reload();
  await expect(page.locator("h1")).toHaveText("Variation");
  await context.addCookies([{ name: "waxwing_id", value: "another", url: site.url }]);
  await page.reload();
  await expect(page.locator("h1")).toHaveText("Original");
  await expect.poll(() => site.selections).toEqual(["a-test:B", "a-test:A"]);
});

test("the browser reproduces Optimizely's published buckets", async ({ page, site, context }) => {
  // Only the one bucket falls to B.
  const exactly = (bucket) => [
    { code: "A", weight: bucket },
    { code: "B", weight: 1 },
    { code: "C", weight: 9999 - bucket },
  ];
  for (const [vid, salt, bucket] of [
    ["ppid1", "1886780721", 5254],
    ["ppid2", "1886780721", 4299],
    ["ppid3", "1886780721", 5439],
    ["ppid2", "1886780722", 2434],
  ]) {
    await site.publish(
      { agents: [agent(vary, {}, { code: `a-${bucket}`, salt, choices: exactly(bucket) })] },
      H1,
    );
    await context.addCookies([{ name: "waxwing_id", value: vid, url: site.url }]);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Variation");
  }
});

test("a cookie that the server set is used and not rewritten", async ({ page, site, context }) => {
  await site.publish({ agents: [agent(vary)] }, H1);
  site.headers["set-cookie"] = `waxwing_id=${encodeURIComponent("kunde ü")}; Path=/`;
  await page.goto(site.url);
  await expect.poll(() => site.events[0]?.vid).toBe("kunde ü");
  expect(await context.cookies()).toMatchObject([{ name: "waxwing_id", expires: -1 }]);
});

test("a visitor outside the coverage sees the page as it is and is not counted", async ({ page, site }) => {
  await site.publish(
    { agents: [agent(vary, {}, { coverage: 0 }), agent([], {}, { code: "a-all", choices: ALWAYS_B })] },
    H1,
  );
  await page.goto(site.url);
  await expect.poll(() => site.selections).toEqual(["a-all:B"]);
  await expect(page.locator("h1")).toHaveText("Original");
});

test("conditions read the URL, query, cookies, referrer, inputs and traits", async ({
  page,
  site,
  context,
}) => {
  const cases = [
    [true, "${v.loc.qx}", "is", `${site.url.toUpperCase()}/商品/Café`],
    [true, "${v.loc.path}", "is", "/%E5%95%86%E5%93%81/caf%c3%a9"],
    [false, "${v.loc.path}", "is", "/商品"],
    [false, "${v.loc}", "is", `${site.url}/商品/café/`],
    [true, "${v.loc}", "is", `${site.url}/商品/café?n=12&s=a+b&empty=&bad=%zz#top`],
    [true, "${v.loc.path}", "contains", "商品"],
    [true, "${v.loc.path}", "starts", "/%E5%95%86"],
    [true, "${v.loc.path}", "matches", "^/商品/caf./$"],
    [false, "${v.loc.path}", "not matches", "(?i)CAF"],
    [true, "${v.loc.host}", "is", "127.0.0.1"],
    [true, "${v.loc.host}", "in", [`127.0.0.1:${site.port}`]],
    [true, "${v.loc.hash}", "is", "top"],
    [true, "${v.query.s}", "is", "a b"],
    [true, "${v.query.n}", "gt", 9],
    [false, "${v.query.n}", "lt", "9"],
    [false, "${v.query.empty}", "lte", 0],
    [true, "${v.query.empty}", "exists"],
    [true, "${v.query.none}", "not exists"],
    [true, "${v.query.none}", "is not", "x"],
    [false, "${v.query.none}", "is", "undefined"],
    [true, "${v.cookie.tier}", "in", ["gold plus", "x"]],
    [false, "${v.cookie.ier}", "exists"],
    [true, "${v.ref}", "ends", "/from"],
    [true, "${v.inputs.seats}", "gte", 5],
    [true, "${v.inputs.trial}", "is", false],
    [false, "${v.inputs.toString}", "exists"],
    [true, "${v.traits}", "contains", "status:vip"],
    [false, "${v.traits}", "contains", "status:v"],
    [true, "or", ["${v.qa}", "is", true], ["not", ["${v.loc.hash}", "is", "#other"]]],
  ];
  await site.publish({
    agents: cases.map(([, ...condition], index) => agent([], {}, { code: `a${index}`, conds: [condition] })),
  });
  site.routes["*"] = html(
    "",
    `<script>waxwing = [{ inputs: { seats: "5", trial: false } }, { traits: ["status:vip"] }]</script>${TAG}`,
  );
  await context.addCookies([{ name: "tier", value: "gold%20plus", url: site.url }]);
  await page.goto(`${site.url}/商品/café/?n=12&s=a+b&empty=&bad=%zz#top`, { referer: `${site.url}/from` });
  await expect
    .poll(() => site.selections)
    .toEqual(cases.flatMap(([holds], index) => (holds ? `a${index}:B` : [])));
});

test("declared view states follow visibility, the URL and clicks", async ({ page, site }) => {
  await site.publish(
    {
      viewStates: [
        { code: "cart", on: { visible: ".cart" } },
        { code: "sale", on: { url: onPath("/sale") } },
        { code: "asked", on: { click: "button" } },
      ],
      agents: ["cart", "sale", "asked"].map((code) =>
        agent(setText(`#${code}`, "on"), { vstates: [code] }, { code }),
      ),
    },
    '<p id="cart">-</p><p id="sale">-</p><p id="asked">-</p><div hidden><div class="cart">Cart</div></div><button>Ask</button>',
  );
  await page.goto(site.url);
  const states = page.locator("p");
  await expect(states).toHaveText(["-", "-", "-"]);
  await page.evaluate(() => document.querySelector("div").toggleAttribute("hidden"));
  await page.click("button");
  await expect(states).toHaveText(["on", "-", "on"]);
  await page.evaluate(() => {
    document.querySelector("div").toggleAttribute("hidden");
    history.pushState(null, "", "/sale");
  });
  await expect(states).toHaveText(["-", "on", "-"]);
});

test("the tag pasted twice runs once, under any global name", async ({ page, site }) => {
  await site.publish({ global: "ab", agents: [agent(script("element.append('!')", { selector: "h1" }))] });
  site.routes["/"] = html(`<div id="ab"></div>${TAG}${H1}${TAG}`, "");
  await page.goto(site.url);
  await quiet();
  await expect(page.locator("h1")).toHaveText("Original!");
  expect(site.selections).toEqual(["a-test:B"]);
  expect(await page.evaluate(() => [typeof window.ab.push, typeof window.waxwing])).toEqual([
    "function",
    "undefined",
  ]);
});

test("nonsense pushed to the page API harms nothing", async ({ page, site }) => {
  await site.publish({ goals: [{ code: "g" }], agents: [agent(vary)] }, H1);
  await page.goto(site.url);
  await page.evaluate(() =>
    window.waxwing.push(null, 7, "x", [], { g: "unknown" }, { traits: 5 }, () => window.missing(), {
      g: "g",
    }),
  );
  await expect.poll(() => site.goals).toEqual([{ g: "g", sels: { "a-test": "B" } }]);
});
