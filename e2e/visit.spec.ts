import { agent, onPath, setText } from "../test/projects.ts";
import { expect, push, test } from "./support/fixtures.ts";

const H1 = "<h1>Original</h1>";
const HALF_HOUR_MS = 1_800_000;
const SPRING = [["${v.query.utm_campaign}", "is", "spring"]];

for (const [condsAt, later] of [
  ["entry", "Variation"],
  [undefined, "Original"],
]) {
  test(`with condsAt ${condsAt}, a later page shows the ${later}`, async ({ page, site }) => {
    const agents = [agent(setText("h1", "Variation"), {}, { conds: SPRING, condsAt })];
    await site.publish({ consent: "required", agents }, H1);
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Original");
    await page.goto(`${site.url}/?utm_campaign=spring`);
    await expect(page.locator("h1")).toHaveText("Variation");
    await page.evaluate(() => history.pushState(null, "", "/before-consent"));
    await expect(page.locator("h1")).toHaveText(later);
    await push(page, { consent: true });
    await page.goto(`${site.url}/second`);
    await expect(page.locator("h1")).toHaveText(later);
  });
}

test("how a visit began holds on its later pages, and ends with it", async ({ page, site }) => {
  const conds = {
    kind: ["${v.visit.kind}", "is", "campaign"],
    source: ["${v.visit.source}", "is", "Newsletter"],
    medium: ["${v.visit.medium}", "is", "email"],
    campaign: ["${v.visit.campaign}", "starts", "Spring"],
    landing: ["${v.visit.landing}", "is", "/offer/"],
    blog: ["${v.visit.source}", "is", "blog.example"],
    returning: ["${v.returning}", "is", true],
  };
  const agents = Object.entries(conds).map(([code, cond]) =>
    agent(setText(`#${code}`, code), {}, { code, conds: [cond] }),
  );
  await site.publish(
    { agents },
    Object.keys(conds)
      .map((code) => `<p id="${code}">-</p>`)
      .join(""),
  );
  const met = async () => (await page.locator("p").allInnerTexts()).filter((text) => text !== "-");

  await page.goto(`${site.url}/offer?utm_source=newsletter&utm_medium=email&utm_campaign=spring-sale`);
  await page.goto(`${site.url}/cart`, { referer: "http://pay.example/" });
  expect(await met()).toEqual(["kind", "source", "medium", "campaign", "landing"]);
  await page.clock.setFixedTime(Date.now() + HALF_HOUR_MS + 1000);
  await page.goto(`${site.url}/cart`, { referer: "http://blog.example/" });
  expect(await met()).toEqual(["blog", "returning"]);
});

test("a selection says how its visit began, and no referrer is stored or sent", async ({ browser, site }) => {
  await site.publish({ agents: [agent([], { conds: onPath("/tested") })] }, H1);
  const cases = [
    ["/", undefined, "direct new"],
    ["/", "http://www.google.co.uk/", "search new"],
    ["/", "http://l.facebook.com/", "social new"],
    ["/", "http://blog.example/", "referral new"],
    ["/?gclid=1", "http://www.google.com/", "campaign new"],
  ];
  for (const [index, [path, referer, label]] of cases.entries()) {
    const page = await browser.newPage();
    await page.goto(site.url + path, { referer });
    await page.goto(`${site.url}/tested`, { referer: site.url });
    await expect.poll(() => site.batches[index]?.visit).toBe(label);
    const kept = JSON.stringify([site.batches, await page.context().storageState()]);
    expect(kept).not.toMatch(/google|facebook|blog/);
    await page.close();
  }
});

test("a redirect's destination has the landing page that the control has", async ({ page, site }) => {
  const agents = [
    agent({ module: "wa-redirect", url: "/new" }, { conds: onPath("/old") }),
    agent(
      setText("h1", "Variation"),
      {},
      { code: "a-landed", conds: [["${v.visit.landing}", "is", "/old"]] },
    ),
  ];
  await site.publish({ agents }, H1);
  await page.goto(`${site.url}/old?utm_campaign=spring`, { waitUntil: "commit" });
  await page.waitForURL(/new/);
  await expect(page.locator("h1")).toHaveText("Variation");
});
