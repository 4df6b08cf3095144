import { agent, onPath, setText } from "../test/projects.ts";
import { expect, push, quiet, test } from "./support/fixtures.ts";

const project = (settings = {}) => ({
  goals: [{ code: "g-buy", limit: 9 }],
  agents: [agent(setText("h1", "Variation"), { conds: onPath("/") })],
  ...settings,
});
const H1 = "<h1>Original</h1>";
const SHARED = { cookieDomain: ".shop.localhost" };
const CREDITED = { g: "g-buy", sels: { "a-test": "B" } };

const cookies = async (context, name) => (await context.cookies()).filter((cookie) => cookie.name === name);

async function buy(page, origin) {
  await page.goto(`${origin}/thanks`);
  await push(page, { g: "g-buy" });
}

for (const [name, settings] of [
  ["", {}],
  [", with a cookie domain", SHARED],
]) {
  test(`a visitor whose cookies have expired is known again${name}`, async ({ page, site, context }) => {
    await site.publish(project(settings), H1);
    await page.goto(site.at("www.shop"));
    await expect.poll(() => site.selections).toHaveLength(1);
    await context.clearCookies();
    await buy(page, site.at("www.shop"));
    await expect.poll(() => site.goals).toEqual([CREDITED]);
    expect(site.visitors).toHaveLength(1);
    expect(await cookies(context, "waxwing_id")).toMatchObject([{ value: site.visitors[0] }]);
  });
}

test("our own cookie is renewed, and a server's is left alone", async ({ page, site, context }) => {
  await site.publish(project(), H1);
  await page.goto(site.url);
  const [own] = await cookies(context, "waxwing_id");
  const tomorrow = Math.round(Date.now() / 1000) + 86_400;
  for (const [value, isRenewed] of [
    [own.value, true],
    ["from-the-server", false],
  ]) {
    await context.addCookies([{ ...own, value, expires: tomorrow }]);
    await page.reload();
    await page.reload();
    const [cookie] = await cookies(context, "waxwing_id");
    expect([cookie.value, cookie.expires > tomorrow]).toEqual([value, isRenewed]);
  }
});

test("when only the id is left, the endpoint is asked to find the selection", async ({ page, site }) => {
  await site.publish(project(), H1);
  await buy(page, site.url);
  await page.goto(site.url);
  await expect.poll(() => site.selections).toHaveLength(1);
  await quiet();
  expect(site.goals).toEqual([]);
  await page.evaluate(() => localStorage.clear());
  await buy(page, site.url);
  await expect.poll(() => site.events.at(-1)).toMatchObject({ g: "g-buy", to: ["a-test"] });
  expect(site.visitors).toHaveLength(1);
});

const refuseCookies = () => Object.defineProperty(document, "cookie", { get: () => "", set() {} });
const fillStorage = () => {
  Storage.prototype.setItem = () => {
    throw new DOMException("Full", "QuotaExceededError");
  };
};

for (const [name, settings, host, fault] of [
  ["the host is outside the cookie domain", SHARED, "staging"],
  ["that host's localStorage is full too", SHARED, "staging", fillStorage],
  ["cookies are refused under a cookie domain", SHARED, "www.shop", refuseCookies],
  [
    "consent is remembered without those cookies",
    { ...SHARED, consent: "required" },
    "www.shop",
    refuseCookies,
  ],
  ["localStorage is full", {}, "www.shop", fillStorage],
]) {
  test(`one person is one visitor when ${name}`, async ({ page, site }) => {
    await site.publish(project(settings), H1);
    if (fault) await page.addInitScript(fault);
    await page.goto(site.at(host));
    await push(page, { consent: true });
    for (let view = 0; view < 2; view++) await page.goto(site.at(host));
    await buy(page, site.at(host));
    await expect.poll(() => site.goals).toEqual([CREDITED]);
    expect([site.visitors.length, site.selections.length]).toEqual([1, 1]);
  });
}

for (const first of ["www.shop", "pay.shop"]) {
  test(`adding a cookie domain keeps the visitor, who comes back by ${first}`, async ({
    page,
    site,
    context,
  }) => {
    await site.publish(project(), H1);
    await page.goto(`${site.at("pay.shop")}/help`);
    await page.goto(site.at("www.shop"));
    await expect.poll(() => site.selections).toHaveLength(1);

    await site.publish(project(SHARED));
    await page.goto(`${site.at(first)}/help`);
    await page.goto(site.at("www.shop"));
    await buy(page, site.at("pay.shop"));
    await expect.poll(() => site.goals).toEqual([CREDITED]);
    expect([site.visitors.length, site.selections.length]).toEqual([1, 1]);

    for (const host of ["pay.shop", "www.shop"]) {
      await page.goto(`${site.at(host)}/help`);
      await push(page, { consent: false });
      expect(await page.evaluate(() => ({ ...localStorage }))).toEqual({});
    }
    expect(await context.cookies()).toEqual([]);
  });
}

test("two hosts whose visitors were both in tests keep them when a cookie domain is added", async ({
  page,
  site,
}) => {
  await site.publish(project(), H1);
  for (const host of ["www.shop", "pay.shop"]) await page.goto(site.at(host));
  await expect.poll(() => site.visitors).toHaveLength(2);
  await site.publish(project(SHARED));
  for (const host of ["www.shop", "pay.shop", "www.shop", "pay.shop"]) await buy(page, site.at(host));
  await expect.poll(() => site.goals).toHaveLength(4);
  const [www, pay] = site.visitors;
  expect(site.events.filter(({ g }) => g).map(({ vid }) => vid)).toEqual([www, pay, www, pay]);
});

test("a full state cookie keeps the consent", async ({ page, site }) => {
  const agents = Array.from({ length: 45 }, (_, index) =>
    agent([], { conds: onPath("/") }, { code: `a-${"x".repeat(90)}-${index}` }),
  );
  await site.publish({ ...project(SHARED), consent: "required", agents }, H1);
  await page.goto(site.at("www.shop"));
  await push(page, { consent: true });
  await page.goto(`${site.at("www.shop")}/help`);
  await buy(page, site.at("pay.shop"));
  // What no longer fits is left for the endpoint to find.
  const credited = () => site.events.flatMap(({ sels = {}, to = [] }) => [...Object.keys(sels), ...to]);
  await expect.poll(credited).toHaveLength(45);
});
