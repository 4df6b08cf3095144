import { QA_COOKIE } from "../../core/qa-state.ts";

/**
 * The code of a Shopify custom pixel that reports each order as this goal. The event names no agents, so the
 * collector credits all of the goal's agents that have selected for the visitor, and a new test needs no new pixel.
 * https://shopify.dev/docs/api/web-pixels-api/standard-events/checkout_completed
 */
export const shopifyPixel = (endpoint: string, goal: string) => `// Reports each order to Waxwing.
const ENDPOINT = ${JSON.stringify(endpoint)};
const GOAL = ${JSON.stringify(goal)};

analytics.subscribe("checkout_completed", async (event) => {
  // Without this cookie, the buyer is in no test or has not consented.
  const cookie = await browser.cookie.get("waxwing_id");
  if (!cookie) return;
  const qa = Boolean(await browser.cookie.get(${JSON.stringify(QA_COOKIE)}));

  const checkout = event.data?.checkout;
  const order = checkout?.order?.id || checkout?.token;
  const amount = checkout?.totalPrice?.amount ?? "";
  const isNumber = amount !== "" && Number.isFinite(Number(amount));
  const goal = {
    id: \`shopify \${GOAL} \${order || event.id || Date.now()}\`,
    ts: Date.now(),
    g: GOAL,
    ...(isNumber ? { v: Number(amount) } : { amount: String(amount) }),
    vc: checkout?.totalPrice?.currencyCode || undefined,
    order: order ? String(order) : undefined,
  };

  let vid = cookie;
  try {
    vid = decodeURIComponent(cookie);
  } catch (error) {
    // A server's cookie need not be encoded.
  }

  // A sandboxed frame has no origin of its own, so it names the shop's.
  const url = new URL(ENDPOINT);
  const shop = event.context?.document?.location?.origin || location.ancestorOrigins?.[0];
  url.searchParams.set("origin", shop || location.origin);

  for (const seconds of [0, 1, 4, 15]) {
    if (seconds) await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    const body = JSON.stringify({ v: 1, vid, sent: Date.now(), qa, events: [goal] });
    const answer = await fetch(url.href, { method: "POST", body, keepalive: true }).catch(() => null);
    if (answer && answer.status !== 429 && answer.status < 500) return;
  }
});
`;
