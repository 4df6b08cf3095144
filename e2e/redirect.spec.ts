import { agent, onPath } from "../test/projects.ts";
import { expect, opacity, probe, quiet, STEADY, test } from "./support/fixtures.ts";
import { distantEndpoint, watchSlowRedirect } from "./support/leaving.ts";
import { page as html } from "./support/site.ts";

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
