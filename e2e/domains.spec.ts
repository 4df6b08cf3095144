import { agent, onPath } from "../test/projects.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const project = (settings, actions = []) => ({
  linkDomains: ["shop.localhost", "pay.localhost"],
  goals: [{ code: "g-buy", limit: 99 }],
  agents: [agent(actions, { conds: onPath("/") })],
  ...settings,
});
const CREDITED = { g: "g-buy", sels: { "a-test": "B" } };

test("links and forms carry the visitor to a linked domain, and leave no trace", async ({
  browser,
  site,
}) => {
  await site.publish(project({ consent: "required" }), "");
  const pay = site.at("eu.pay");
  site.routes["/bounce"] = (response) => response.writeHead(302, { location: `${pay}/cart` }).end();
  const ways = [
    [`<a id="go" href="${pay}/cart?a=1">Go</a>`, "/cart?a=1"],
    [`<a id="go" href="${pay}/?a=%20#/cart" rel="noreferrer">Go</a>`, "/?a=%20#/cart"],
    [`<a id="go" href="${pay}/bounce#top">Go</a>`, "/cart#top"],
    ['<form method="post" action="/bounce" data-waxwing-link><button id="go">Go</button></form>', "/cart"],
    [`<a id="go" href="#" onclick="href = '${pay}/cart'">Go</a>`, "/cart"],
    [
      `<a id="go" href="${pay}/cart" onclick="setTimeout(() => location.assign(href), 200); return false">Go</a>`,
      "/cart",
    ],
    [
      `<form action="${pay}/cart#top"><input name="a" value="1"><button id="go">Go</button></form>`,
      "/cart?a=1#top",
    ],
    [`<form method="post"><button id="go" formaction="${pay}/cart">Go</button></form>`, "/cart"],
    [
      `<form method="post" action="${pay}/cart"><b id="go" onclick="parentNode.submit()">Go</b></form>`,
      "/cart",
    ],
    [`<b id="go" onclick="location.assign(waxwing.link('${pay}/cart'))">Go</b>`, "/cart"],
  ];
  for (const [index, [body, address]] of ways.entries()) {
    site.routes["/"] = (response, request) =>
      response.end(html(request.headers.host.includes("shop") ? body : ""));
    const page = await browser.newPage();
    await page.goto(site.at("shop"));
    await push(page, { consent: true });
    await page.click("#go");
    await page.waitForURL(pay + address);
    await page.goto(`${pay}/thanks`);
    await push(page, { g: "g-buy" });
    await expect.poll(() => site.goals[index], body).toEqual(CREDITED);
    expect(site.visitors).toHaveLength(index + 1);
    await page.close();
  }
});

test("nobody is carried without consent, to another domain, or by a link that is copied", async ({
  page,
  site,
  context,
}) => {
  const [linked, other] = ["pay", "notpay"].map((name) => `${site.at(name)}/cart`);
  const body = `<a id="linked" href="${linked}" target="_blank">Pay</a> <a id="other" href="${other}" target="_blank">Other</a>`;
  await site.publish(project({ consent: "required" }), body);
  // A page without the script keeps the address that it was opened with.
  site.routes["/cart"] = html("", "");
  const follow = async (selector) => {
    const [opened] = await Promise.all([context.waitForEvent("page"), page.click(selector)]);
    await opened.waitForURL(/cart/);
    return opened.url();
  };
  await page.goto(site.at("shop"));
  expect(await follow("#linked")).toBe(linked);
  await push(page, { consent: true });
  expect(await follow("#other")).toBe(other);
  expect(await follow("#linked")).toContain("#waxwing-link=");
  await expect(page.locator("#linked")).toHaveAttribute("href", linked);
});

test("an address that is passed on does not make two people one", async ({ page, site, browser }) => {
  await site.publish(project(), "");
  await page.goto(site.at("shop"));
  const address = await page.evaluate((href) => window.waxwing.link(href), `${site.at("pay")}/cart`);
  const idAfter = async (href, options, laterMs) => {
    const friend = await browser.newPage(options);
    if (laterMs) await friend.clock.install({ time: Date.now() + laterMs });
    await friend.goto(href);
    expect(friend.url()).not.toContain("waxwing");
    const id = await friend.evaluate(() => document.cookie.split("=")[1]);
    await friend.close();
    return id;
  };
  const own = await page.evaluate(() => document.cookie.split("=")[1]);
  expect(await idAfter(address)).toBe(own);
  expect(await idAfter(address, {}, 60_000)).not.toBe(own);
  expect(await idAfter(address, { userAgent: "Mozilla/5.0 (iPhone) Safari/605" })).not.toBe(own);
  expect(await idAfter(address.replace("pay.", "notpay."))).not.toBe(own);
  expect(await idAfter(`${site.at("pay")}/cart#waxwing-link=%7B`)).not.toBe(own);
});

test("a visitor who is in a test keeps their id when a linked domain sends them back with another", async ({
  page,
  site,
}) => {
  await site.publish(project(), `<a href="${site.at("shop")}/thanks">Back</a>`);
  await page.goto(site.at("shop"));
  await page.goto(`${site.at("pay")}/cart`);
  await page.click("a");
  await page.waitForURL(`${site.at("shop")}/thanks`);
  await push(page, { g: "g-buy" });
  await expect.poll(() => site.goals).toEqual([CREDITED]);
  expect(site.visitors).toHaveLength(1);
});

for (const [name, settings, host] of [
  ["a linked domain", {}, "pay"],
  ["a subdomain that shares cookies", { linkDomains: undefined, cookieDomain: "shop.localhost" }, "new.shop"],
]) {
  test(`a redirect to ${name} counts there, though the endpoint was down`, async ({ page, site }) => {
    await site.publish(project(settings, { module: "wa-redirect", url: `${site.at(host)}/new` }), "");
    await page.goto(`${site.at(host)}/earlier`);
    site.status = "down";
    await page.goto(`${site.at("shop")}/?a=1`, { waitUntil: "commit" });
    await page.waitForURL(`${site.at(host)}/new?a=1`);
    site.status = 200;
    await push(page, { g: "g-buy" });
    await expect.poll(() => [site.selections, site.goals]).toEqual([["a-test:B"], [CREDITED]]);
    await page.goto(site.at("shop"), { waitUntil: "commit" });
    await page.waitForURL(`${site.at(host)}/new`);
    await quiet();
    expect([site.selections.length, site.visitors.length]).toEqual([1, 1]);
  });
}

test("a link to an anchor on a linked domain still scrolls to it", async ({ page, site }) => {
  await site.publish(
    project(),
    `<a href="${site.at("pay")}/terms#end">Terms</a><p style="height:3000px"></p><p id="end">End</p>`,
  );
  await page.goto(site.at("shop"));
  await page.click("a");
  await page.waitForURL(`${site.at("pay")}/terms#end`);
  await expect(page.locator("#end")).toBeInViewport();
});
