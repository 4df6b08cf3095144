import { agent, onPath } from "../test/projects.ts";
import { chunked, expect, push, quiet, test } from "./support/fixtures.ts";
import { page as html, TAG } from "./support/site.ts";

const project = (goal, value = {}) => ({
  rates: { JPY: 0.0065, EUR: 1.1 },
  goals: [{ code: "g-buy", limit: 100, value: { currency: "USD", ...value }, ...goal }],
  agents: [agent([])],
});
const ON_PURCHASE = { on: { event: "purchase" } };
const worths = (site) =>
  site.events.filter(({ g }) => g).map(({ v, amount, vc, order }) => ({ v, amount, vc, order }));

test("an amount is sent in the goal's currency, or else as it was given", async ({ page, site }) => {
  const cases = [
    [{ v: "1,299.00" }, { v: 1299 }],
    [{ v: "Total: $1,299" }, { v: 1299 }],
    [{ v: "1.299,50 €", vc: "eur" }, { v: 1429.45 }],
    [
      { v: 15_000, vc: "JPY", order: 1001 },
      { v: 97.5, order: "1001" },
    ],
    [{ v: "1,299" }, { amount: "1,299" }],
    [{ v: "¥15,000" }, { amount: "¥15,000" }],
    [
      { v: "1.250 KD", vc: "KWD" },
      { amount: "1.250 KD", vc: "KWD" },
    ],
    [
      { v: 20, vc: "GBP" },
      { amount: "20", vc: "GBP" },
    ],
    [{ v: " ", order: "" }, {}],
  ];
  await site.publish(project({}, { min: 0, max: 5000 }), "");
  await page.goto(site.url);
  await push(page, ...cases.map(([given]) => ({ g: "g-buy", ...given })));
  await expect.poll(() => worths(site)).toEqual(cases.map(([, sent]) => sent));
});

test("a reloaded order counts once, and does not use up the limit", async ({ page, site }) => {
  await site.publish(project({ limit: 2 }), "");
  for (const order of ["T-1", "T-1", "T-2", "T-1", "T-3"]) {
    await page.goto(site.url);
    await push(page, { g: "g-buy", v: 5, order });
  }
  await expect
    .poll(() => site.leftOut)
    .toMatchObject([{ left: "g-buy", v: 5, order: "T-3", sels: { "a-test": "B" } }]);
  expect(worths(site).map(({ order }) => order)).toEqual(["T-1", "T-2"]);
  expect(site.leftOut[0]).not.toHaveProperty("g");
});

test("a purchase is read from the data layer in each of its usual shapes", async ({ page, site }) => {
  await site.publish(project(ON_PURCHASE), "");
  await page.goto(site.url);
  await page.evaluate(() => {
    const { dataLayer } = window;
    function gtag() {
      // biome-ignore lint/complexity/noArguments: as Google's snippet does
      dataLayer.push(arguments);
    }
    gtag("event", "purchase", { value: "15000", currency: "JPY", transaction_id: "1" });
    dataLayer.push({ event: "purchase", ecommerce: { value: 2, transaction_id: "2" } });
    dataLayer.push({ event: "purchase", ecommerce: { value: 2, transaction_id: "2" } });
    dataLayer.push(
      { ecommerce: { value: 3, transaction_id: "" } },
      { event: "gtm.dom" },
      { event: "purchase" },
    );
    dataLayer.push({ ecommerce: { value: 99 } }, { ecommerce: null }, { event: "purchase" });
    dataLayer.push({ event: "view_item", ecommerce: { value: 99 } }, { event: "purchase" });
    dataLayer.push({ ecommerce: { value: 99 } }, { event: "view_item" }, { event: "purchase" });
    const purchase = { actionField: { id: "6", revenue: "10.00" } };
    dataLayer.push({ event: "purchase", ecommerce: { currencyCode: "EUR", purchase } });
  });
  await expect
    .poll(() => worths(site))
    .toEqual([{ v: 97.5, order: "1" }, { v: 2, order: "2" }, { v: 3 }, {}, {}, {}, { v: 11, order: "6" }]);
});

test("a data layer that the page replaces is still heard, and keeps our pushes", async ({ page, site }) => {
  await site.publish(project(ON_PURCHASE));
  const replace = '<script>dataLayer = [{ event: "purchase", value: 1 }]</script>';
  site.routes["*"] = html("", `<script>var dataLayer = []</script>${TAG}${replace}`);
  await page.goto(site.url);
  await page.evaluate(() => {
    window.dataLayer.push({ event: "purchase", value: 2 });
    window.dataLayer = [...window.dataLayer, { event: "purchase", value: 3 }];
  });
  await expect.poll(() => worths(site)).toEqual([{ v: 1 }, { v: 2 }, { v: 3 }]);
  const ours = await page.evaluate(() =>
    window.dataLayer.filter(({ event }) => event === "waxwing_selection"),
  );
  expect(ours).toHaveLength(1);
  await page.evaluate(() => {
    window.dataLayer = [{ event: "purchase", value: 4 }];
    location.assign("about:blank");
  });
  await expect.poll(() => worths(site).at(-1)).toEqual({ v: 4 });
});

test("an amount is read from the page once it is whole", async ({ page, site }) => {
  await site.publish(project({ on: { url: onPath("/thanks") } }, { from: ".total" }));
  const later = 'setTimeout(() => (document.querySelector("p").innerText = "$42.50"), 300)';
  const cases = [
    [chunked(200, `<!doctype html>${TAG}<p class="total">$1,2`, "99.<b>00</b></p>"), { v: 1299 }],
    [html(`<p class="total">$0.00</p><script>${later}</script>`), { v: 42.5 }],
    [html('<input class="total" value="7.25"><p class="total">7.25</p>'), { v: 7.25 }],
    [html('<p class="total">$19<sup>99</sup></p>'), { amount: "$19 99" }],
    [html('<p class="total">$10</p><p class="total">$12</p>'), { amount: "$10 | $12" }],
  ];
  for (const [index, [route, sent]] of cases.entries()) {
    site.routes["/thanks"] = route;
    await page.goto(`${site.url}/thanks`);
    await expect.poll(() => worths(site)[index]).toEqual(sent);
  }
  // Without the element, leaving the page still reports the conversion.
  site.routes["/thanks"] = html("");
  await page.goto(`${site.url}/thanks`);
  await page.goto("about:blank");
  await expect.poll(() => worths(site).slice(cases.length)).toEqual([{}]);
  await quiet();
  expect(worths(site)).toHaveLength(cases.length + 1);
});

test("a new route's amount is not the one that the route before still shows", async ({ page, site }) => {
  await site.publish(
    project({ on: { url: onPath("/thanks") } }, { from: ".total" }),
    '<p class="total">$100.00</p>',
  );
  await page.goto(site.url);
  await page.evaluate(() => {
    history.pushState(null, "", "/thanks");
    setTimeout(() => document.querySelector("p").replaceChildren("$85.00"), 150);
  });
  await expect.poll(() => worths(site)).toEqual([{ v: 85 }]);
});

test("an order that came without an amount is sent once more with one", async ({ page, site }) => {
  await site.publish(project({ limit: 2 }), "");
  await page.goto(site.url);
  const copies = [
    { order: "1" },
    { order: "1" },
    { order: "1", v: 80 },
    { order: "1", v: 80 },
    { order: "2", v: 5 },
  ];
  await push(page, ...copies.map((copy) => ({ g: "g-buy", ...copy })));
  await expect.poll(() => worths(site)).toEqual([copies[0], copies[2], copies[4]]);
});
