import { agent, setText, writeProject } from "../test/projects.ts";
import { CLI, report, startServer } from "./support/cli.ts";
import { audit, KEYS, signIn } from "./support/dashboard.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const GOALS = [
  { code: "g-click", name: "Click" },
  { code: "g-tip", name: "Tip", value: {} },
  { code: "g-buy", name: "Purchase", limit: 10, value: { currency: "USD" } },
];

/** What Shopify gives a custom pixel: cookies come from the top page, by message. */
const SANDBOX = `
  const handlers = {};
  const analytics = { subscribe: (name, handler) => { handlers[name] = handler; } };
  const browser = { cookie: { get: (name) => new Promise((resolve) => {
    addEventListener("message", ({ data }) => resolve(data), { once: true });
    parent.postMessage(name, "*");
  }) } };`;

const CHECKOUT = `<iframe name="pixel" sandbox="allow-scripts allow-forms" src="/sandbox"></iframe>
  <script>
    onmessage = ({ data, source }) => source.postMessage(document.cookie.match(data + "=([^;]*)")?.[1] ?? "", "*");
  </script>`;

const order = (id, amount) => ({ order: { id }, totalPrice: { amount, currencyCode: "USD" } });

test("the Install page's pixel reports orders from a sandboxed frame", async ({ page, context, site }) => {
  const dir = writeProject({ goals: GOALS });
  const server = await startServer([CLI, "serve", dir, "--port", "0", "--allow-origin", site.url], KEYS);
  try {
    await signIn(page, `${server.url}/#/install`);
    await page.getByLabel("The goal that an order reaches").selectOption("Purchase");
    await page.getByText("Show the pixel").click();
    await audit(page, "install-shopify");
    const pixel = await page.locator("code", { hasText: "checkout_completed" }).innerText();

    // The test is made after the pixel was copied.
    const agents = [agent(setText("h1", "New"))];
    writeProject({ goals: GOALS, agents, endpoint: `${server.url}/events` }, dir);
    await expect.poll(async () => (await fetch(`${server.url}/waxwing.js`)).text()).toContain("a-test");
    site.routes["/"] = html("<h1>Original</h1>", `<script src="${server.url}/waxwing.js"></script>`);
    site.routes["/checkout"] = html(CHECKOUT, "");
    site.routes["/sandbox"] = html(`<script>${SANDBOX}</script><script>${pixel}</script>`, "");

    const requests = [];
    page.on("request", (request) => request.url().includes("/events?") && requests.push(request));
    /** Resolves to the batches that the pixel sent, once it is done. */
    async function checkOut(checkout, origin = site.url) {
      await page.goto(`${site.url}/checkout`);
      const event = { id: "event-1", context: { document: { location: { origin } } }, data: { checkout } };
      requests.length = 0;
      await page.frame("pixel").evaluate(`handlers.checkout_completed(${JSON.stringify(event)})`);
      return Promise.all(
        requests.map(async (request) => ({
          ...request.postDataJSON(),
          origin: (await request.allHeaders()).origin,
          status: (await request.response())?.status(),
        })),
      );
    }

    expect(await checkOut(order("1", 5))).toEqual([]);

    const vid = "größe 1/2";
    await context.addCookies([{ name: "waxwing_id", value: encodeURIComponent(vid), url: site.url }]);
    await Promise.all([page.waitForResponse(`${server.url}/events`), page.goto(site.url)]);
    expect(await checkOut(order("1001", 19.5))).toMatchObject([
      { vid, origin: "null", status: 200, events: [{ g: "g-buy", v: 19.5, vc: "USD", order: "1001" }] },
    ]);
    await checkOut(order("1001", 19.5));
    expect(await checkOut(order("9", 500), "https://copy.example")).toMatchObject([{ status: 403 }]);

    await page.route("**/events?*", (route) => route.abort(), { times: 1 });
    expect(await checkOut(order("1002", 10))).toHaveLength(2);

    await context.addCookies([{ name: "waxwing_qa", value: "1", url: site.url }]);
    expect(await checkOut(order("1003", 700))).toMatchObject([{ qa: true, status: 200 }]);
    await context.clearCookies({ name: "waxwing_qa" });

    const { goals } = (await report(dir))["a-test"].choices.B;
    expect(goals["g-buy"]).toMatchObject({ count: 2, value: 29.5 });

    const [{ status, events }] = await checkOut({ order: null, token: null, totalPrice: null });
    expect(status).toBe(200);
    expect(events).toEqual([{ id: expect.any(String), ts: expect.any(Number), g: "g-buy", amount: "" }]);
  } finally {
    await server.stop("SIGKILL");
  }
});
