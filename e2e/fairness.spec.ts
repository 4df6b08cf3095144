// An A/A test: the same simulated visitors go through both sides, which differ only in how they are reached.
import fc from "fast-check";
import { ALWAYS_B, agent, EVEN, onPath, setText, writeProject } from "../test/projects.ts";
import { report, startServe } from "./support/cli.ts";
import { expect, push, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const SEED = Number(process.env.WAXWING_SEED ?? 1);
const CHOICES = { A: [{ code: "A" }, { code: "B", weight: 0 }], B: ALWAYS_B };

/** B's host, if it is reached by a redirect, and the settings that go with it. */
const LAYOUTS = {
  "in place": [undefined, {}],
  "by redirect": ["www.shop", {}],
  "by redirect to a subdomain": ["new.shop", { cookieDomain: "shop.localhost" }],
  "by redirect to another domain": ["pay", { linkDomains: ["shop.localhost", "pay.localhost"] }],
};

/** What the visitor says on the tested page. */
const ANSWERS = { yes: [true], "no, then yes": [false, true], "yes, then no": [true, false] };

const FAULTS = {
  none: {},
  "localStorage is full": {
    script: () => {
      Storage.prototype.setItem = () => {
        throw new DOMException("Full", "QuotaExceededError");
      };
    },
  },
  "cookies are refused": {
    script: () => Object.defineProperty(document, "cookie", { get: () => "", set() {} }),
  },
  "the id cookie expires": { later: (page) => page.context().clearCookies({ name: "waxwing_id" }) },
  "localStorage is cleared": { later: (page) => page.evaluate(() => localStorage.clear()) },
};

/** Every fault, each with a seeded draw of the rest. Events cannot outlive both an outage and their storage. */
const visitorsFor = (seed) =>
  Object.keys(FAULTS).map((fault, index) => {
    const habits = fc.record({
      answer: fc.constantFrom("yes", "yes", ...Object.keys(ANSWERS)),
      outage: fault.startsWith("localStorage") ? fc.constant(false) : fc.boolean(),
      amount: fc.integer({ min: 1001, max: 9999 }),
    });
    return { fault, ...fc.sample(habits, { seed: seed + index, numRuns: 1, unbiased: true })[0] };
  });

async function journey(browser, site, landing, { fault, answer, outage, amount }) {
  const page = await browser.newPage();
  if (FAULTS[fault].script) await page.addInitScript(FAULTS[fault].script);
  const isCounted = ANSWERS[answer].at(-1);
  const before = {
    attempts: site.attempts.length,
    goals: site.goals.length,
    selections: site.selections.length,
  };
  site.status = outage ? "down" : 200;
  await page.goto(`${site.at("www.shop")}/tested`, {
    waitUntil: "commit",
    referer: "http://www.google.com/",
  });
  await page.waitForURL(landing);
  for (const consent of ANSWERS[answer]) {
    await push(page, { consent });
    // Whether a request that is on its way beats a refusal is chance, on either side.
    if (consent) await expect.poll(() => site.attempts.length).toBeGreaterThan(before.attempts);
  }
  if (isCounted) {
    // Without this, the next page may open before this one has learned of the outage.
    if (outage) await expect.poll(() => page.evaluate(() => !!localStorage.waxwing_outbox_1)).toBe(true);
    await page.click("a");
    await page.waitForURL(`${site.at("www.shop")}/checkout`);
    site.status = 200;
    await FAULTS[fault].later?.(page);
    for (let view = 0; view < 2; view++) {
      await page.goto(`${site.at("www.shop")}/thanks`);
      await push(
        page,
        { consent: true },
        { g: "g-buy", v: `$${amount.toLocaleString("en")}.00`, order: "T-1" },
      );
    }
    await expect.poll(() => site.goals.length, fault).toBeGreaterThan(before.goals);
    await expect.poll(() => site.selections.length, fault).toBeGreaterThan(before.selections);
  }
  await page.close();
}

for (const [index, [layout, [host, settings]]] of Object.entries(LAYOUTS).entries()) {
  for (const consent of ["required", "not-required"]) {
    test(`both sides count alike ${layout}, with consent ${consent}`, async ({ browser, site }) => {
      test.slow();
      const action = host ? { module: "wa-redirect", url: `${site.at(host)}/copy` } : setText("h1", "Same");
      const project = (choices) => ({
        ...settings,
        consent,
        goals: [{ code: "g-buy", limit: 5, value: { currency: "USD" } }],
        agents: [agent(action, { conds: onPath("/tested") }, { choices })],
      });
      const visitors = visitorsFor(SEED * 1000 + index * 20 + (consent === "required" ? 10 : 0));
      site.routes["*"] = html(`<h1>Same</h1><a href="${site.at("www.shop")}/checkout">Buy</a>`);
      for (const side of ["A", "B"]) {
        await site.publish(project(CHOICES[side]));
        const landing = side === "B" && host ? `${site.at(host)}/copy` : `${site.at("www.shop")}/tested`;
        for (const visitor of visitors) await journey(browser, site, landing, visitor);
      }

      const dir = writeProject(project(EVEN));
      const server = await startServe(dir);
      try {
        for (const batch of site.batches) {
          const body = JSON.stringify({ ...batch, sent: Date.now() });
          expect((await fetch(`${server.url}/events`, { method: "POST", body })).status).toBe(200);
        }
      } finally {
        await server.stop();
      }
      const { choices } = (await report(dir, "--source", "search", "--visitor", "new"))["a-test"];
      const countsOf = ({ visitors, goals }) => [visitors, goals["g-buy"].count, goals["g-buy"].value];
      const buyers = visitors.filter(({ answer }) => ANSWERS[answer].at(-1));
      const expected = [
        visitors.filter((visitor) => buyers.includes(visitor) || !visitor.outage).length,
        buyers.length,
        buyers.reduce((sum, { amount }) => sum + amount, 0),
      ];
      expect([countsOf(choices.A), countsOf(choices.B)], JSON.stringify(visitors)).toEqual([
        expected,
        expected,
      ]);
    });
  }
}
