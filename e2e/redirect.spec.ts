import { ALWAYS_B, agent, onPath } from "../test/projects.ts";
import { expect, opacity, probe, push, quiet, STEADY, test } from "./support/fixtures.ts";
import { distantEndpoint, watchSlowRedirect } from "./support/leaving.ts";
import { page as html, TAG } from "./support/site.ts";

const redirect = (url, conds = onPath("/old")) => ({
  agents: [agent({ module: "wa-redirect", url }, { conds })],
});
const visits = (site, path) => site.requested.filter((requested) => requested === path).length;

test.beforeEach(({ site }) => {
  site.routes["/old"] = html("<h1>Original</h1>");
  site.routes["/new"] = html("<h1>New</h1>");
  site.routes["/"] = html('<a href="/old?utm=a%20b&v=1#part">Go</a>');
});

test("a redirect keeps query and fragment, counts once and leaves Back free", async ({ page, site }) => {
  await site.publish(redirect("/new?v=2"));
  await page.goto(site.url);
  for (let round = 0; round < 3; round++) {
    await page.click("a");
    await expect(page).toHaveURL(`${site.url}/new?v=2&utm=a%20b#part`);
    await page.goBack();
    await expect(page).toHaveURL(`${site.url}/`);
  }
  await quiet();
  expect([site.selections, site.errors]).toEqual([["a-test:B"], []]);
});

test("the original is not shown while a slow destination loads", async ({ page, site }) => {
  await site.publish({ ...redirect("/new"), prehideMs: 10_000 });
  const framesOfOriginal = watchSlowRedirect(site, html);
  const counts = await probe(page);
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  expect(await framesOfOriginal).toBe(0);
  await expect(page.locator("h1")).toHaveText("New");
  expect(await counts()).toEqual(STEADY);
});

test("the selection arrives when the destination has no tag", async ({ page, site }) => {
  const { endpoint, release } = distantEndpoint(site);
  await site.publish({ ...redirect("/new"), endpoint });
  site.routes["/new"] = html("<h1>New</h1>", "");
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await expect(page.locator("h1")).toHaveText("New");
  release();
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("the selection survives a collector that is down during the redirect", async ({ page, site }) => {
  await site.publish(redirect("/new"));
  site.status = "down";
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await expect(page.locator("h1")).toHaveText("New");
  site.status = 200;
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("a destination that also meets the conditions is not redirected again", async ({ page, site }) => {
  await site.publish(redirect("/new", []));
  await page.goto(`${site.url}/old?a=1`, { waitUntil: "commit" });
  await quiet();
  await expect(page).toHaveURL(`${site.url}/new?a=1`);
  expect(visits(site, "/new")).toBe(1);
});

for (const [name, bounce, most, breakStorage] of [
  ["the server", (response) => response.writeHead(302, { location: "/old" }).end(), 1],
  ["the server, with no storage", (response) => response.writeHead(302, { location: "/old" }).end(), 1, true],
  ["a script", html("", '<script>location.replace("/old")</script>'), 4],
]) {
  test(`there is no loop when the visitor is sent back by ${name}`, async ({ page, site }) => {
    await site.publish(redirect("/new"));
    site.routes["/new"] = bounce;
    if (breakStorage)
      await page.addInitScript(() => Object.defineProperty(window, "localStorage", { value: null }));
    await page.goto(`${site.url}/old`, { waitUntil: "commit" });
    await expect.poll(() => site.errors).toEqual(["Redirect to /new came back"]);
    expect(await opacity(page, "html")).toBe("1");
    expect(visits(site, "/new")).toBeLessThanOrEqual(most);
  });
}

test("two redirects that lead to each other end", async ({ page, site }) => {
  const back = agent({ module: "wa-redirect", url: "/old" }, { conds: onPath("/new") }, { code: "a-back" });
  await site.publish({ agents: [...redirect("/new").agents, back] });
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await expect.poll(() => site.errors).toHaveLength(1);
  expect(visits(site, "/new")).toBeLessThanOrEqual(4);
});

for (const consent of ["required", "not-required"]) {
  test(`a visitor who keeps coming back is no loop (consent ${consent})`, async ({ page, site }) => {
    await site.publish({ ...redirect("/new"), consent });
    site.routes["/ad"] = (response) => response.writeHead(302, { location: "/old" }).end();
    site.routes["/new"] = html('<h1>New</h1><a href="/old">Again</a>');
    const arrived = async () => {
      await expect(page.locator("h1")).toHaveText("New");
      await page.waitForLoadState();
    };
    for (let round = 0; round < 6; round++) {
      await page.goto(`${site.url}/ad`, { waitUntil: "commit" });
      await arrived();
    }
    await page.goto(`${site.url}/old`, { waitUntil: "commit", referer: `${site.url}/old` });
    await arrived();
    for (let round = 0; round < 6; round++) {
      await page.click("a");
      await expect.poll(() => visits(site, "/new")).toBe(8 + round);
      await arrived();
    }
  });
}

test("a route of a single-page app is redirected, whatever its kind", async ({ page, site }) => {
  const routes = [
    ["/#/old", "/#/new", "/#/new", [["${v.loc.hash}", "is", "#/old"]]],
    ["/app#!/old", "/app#!/new?tab=2", "/app#!/new?tab=2", [["${v.loc.hash}", "is", "#!/old"]]],
    ["/shop#/item?id=7", "/shop#/copy", "/shop#/copy?id=7", [["${v.loc.hash}", "starts", "#/item"]]],
    ["/tabs#one", "/tabs#two", "/tabs#two", [["${v.loc.hash}", "is", "#one"]]],
    ["/#/sale", "/", "/", [["${v.loc.hash}", "is", "#/sale"]]],
    ["/?p=12&a=1", "/", "/?a=1", [...onPath("/"), ["${v.query.p}", "is", "12"]]],
    ["/list?a=1", "/list?b=1&b=2", "/list?b=1&b=2&a=1", onPath("/list")],
    ["/soft", "/new", "/new", onPath("/soft")],
  ];
  const agents = routes.map(([, url, , conds], index) =>
    agent({ module: "wa-redirect", url }, { conds }, { code: `a-${index}` }),
  );
  await site.publish({ agents, prehideMs: 30_000 }, "<h1>App</h1>");
  for (const [from, , to] of routes) {
    for (const isSoft of [false, true]) {
      await page.goto(`${site.url}/start`);
      if (isSoft) await page.evaluate((url) => history.pushState(null, "", url), from);
      else await page.goto(site.url + from, { waitUntil: "commit" });
      await page.waitForURL(site.url + to);
      await expect.poll(() => opacity(page, "html")).toBe("1");
      await page.keyboard.press("Shift");
    }
  }
  await expect.poll(() => site.selections).toEqual(agents.map(({ code }) => `${code}:B`));
  expect(site.errors).toEqual([]);
});

test("there is no loop when a hash router sends the visitor back", async ({ page, site }) => {
  const guard = 'onhashchange = () => location.hash === "#/new" && location.replace("#/old")';
  await site.publish(redirect("/app#/new", [["${v.loc.hash}", "is", "#/old"]]));
  site.routes["/app"] = html("", `<script>${guard}</script>${TAG}`);
  await page.goto(`${site.url}/app#/old`);
  await expect.poll(() => site.errors).toEqual(["Redirect to /app#/new came back"]);
});

test("of two redirects on one page, only the one that is followed counts", async ({ page, site }) => {
  const second = agent(
    { module: "wa-redirect", url: "/other" },
    { conds: onPath("/old") },
    { code: "a-second" },
  );
  await site.publish({ agents: [...redirect("/new").agents, second] });
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await page.waitForURL(`${site.url}/new`);
  await quiet();
  expect(site.selections).toEqual(["a-test:B"]);
});

test("consent on the destination counts the visitor, and nothing is stored before it", async ({
  page,
  site,
  context,
}) => {
  await site.publish({ ...redirect("/new"), consent: "required", goals: [{ code: "g-buy" }] });
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await page.waitForURL(`${site.url}/new`);
  expect(await context.storageState()).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => [sessionStorage.length, window.name])).toEqual([0, ""]);
  await push(page, { consent: true });
  await page.goto(site.url);
  await push(page, { g: "g-buy" });
  await expect.poll(() => site.goals).toEqual([{ g: "g-buy", sels: { "a-test": "B" } }]);
  expect(site.selections).toEqual(["a-test:B"]);
});

test("the destination announces the selection, once, and has the visitor's own referrer", async ({
  page,
  site,
}) => {
  const fromNews = agent(
    [],
    { conds: onPath("/new") },
    { code: "a-news", conds: [["${v.ref.host}", "is", "news.example"]] },
  );
  await site.publish({ agents: [...redirect("/new").agents, fromNews] });
  const heard = [];
  await page.exposeFunction("hear", (selection) => heard.push(selection));
  const listener =
    "<script>waxwing = [{ onSelection: ({ agent, policy }) => hear(`${location.pathname} ${agent} ${policy}`) }]</script>";
  site.routes["/old"] = site.routes["/new"] = html("", listener + TAG);
  // The first visit's selection is then still waiting during the second.
  site.status = 503;
  await page.goto(`${site.url}/old`, { waitUntil: "commit", referer: "http://news.example/" });
  await expect.poll(() => heard).toEqual(["/new a-test r", "/new a-news r"]);
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await expect.poll(() => heard.slice(2)).toEqual(["/new a-test s"]);
});

test("a goal that both pages reach as they load counts once", async ({ page, site }) => {
  const on = {
    "g-both": { url: [["${v.loc.path}", "in", ["/old", "/new"]]] },
    "g-event": { event: "view_item" },
    "g-new": { url: onPath("/new") },
    "g-old": { url: onPath("/old") },
  };
  const goals = Object.entries(on).map(([code, trigger]) => ({ code, on: trigger, limit: 9 }));
  await site.publish({ ...redirect("/new"), goals });
  site.routes["/old"] = site.routes["/new"] = html(
    "",
    `<script>dataLayer = [{ event: "view_item" }]</script>${TAG}`,
  );
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await page.waitForURL(/new/);
  await quiet();
  await expect.poll(() => site.goals.map(({ g }) => g).sort()).toEqual(Object.keys(on));
  await page.evaluate(() => window.dataLayer.push({ event: "view_item" }));
  await expect.poll(() => site.goals).toHaveLength(5);
});

test("someone who opens the variation's page directly is in neither side", async ({ page, site }) => {
  for (const choices of [[{ code: "A" }, { code: "B", weight: 0 }], ALWAYS_B]) {
    await site.publish({ agents: [agent({ module: "wa-redirect", url: "/new" }, {}, { choices })] });
    await page.goto(`${site.url}/new`);
    await quiet();
  }
  expect(site.selections).toEqual([]);
});

test("a router's link that drops the variation's parameter is redirected again", async ({ page, site }) => {
  await site.publish(redirect("/old?v=b"));
  await page.goto(`${site.url}/old`, { waitUntil: "commit" });
  await page.waitForURL(/v=b/);
  await page.evaluate(() => history.pushState(null, "", "/old"));
  await expect.poll(() => visits(site, "/old")).toBe(3);
  await page.waitForURL(/v=b/);
  await page.evaluate(() => history.replaceState(null, "", "/old"));
  await quiet();
  expect(visits(site, "/old")).toBe(3);
});
