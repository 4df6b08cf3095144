import { agent, setText } from "../test/projects.ts";
import { expect, push, quiet, sleep, test } from "./support/fixtures.ts";
import { distantEndpoint } from "./support/leaving.ts";
import { page as html, TAG } from "./support/site.ts";

const H1 = "<h1>Original</h1>";
const PROJECT = {
  goals: [{ code: "g", limit: 1000, on: { click: "a" } }],
  agents: [agent([], { actions: { A: [setText("h1", "Control")], B: [setText("h1", "Variation")] } })],
};
const received = (site) => site.batches.flatMap(({ events }) => events).length;

const stored = (page) =>
  page.evaluate(async () =>
    [
      document.cookie,
      ...Object.keys(localStorage),
      ...Object.keys(sessionStorage),
      ...(await indexedDB.databases()).map(({ name }) => name),
    ].filter(Boolean),
  );

const outbox = (page, entries) =>
  page.evaluate(
    async (replacement) =>
      // Opening a database that is not there yet would create it, without the script's store.
      !(await indexedDB.databases()).length
        ? []
        : new Promise((resolve) => {
            const request = indexedDB.open("waxwing");
            // The script has just deleted it, as it does once it is empty.
            request.onupgradeneeded = () => request.transaction.abort();
            request.onerror = () => resolve([]);
            request.onsuccess = ({ target: { result: db } }) => {
              const store = db.transaction("waxwing", "readwrite").objectStore("waxwing");
              if (replacement) store.put(replacement, "waxwing_outbox_1");
              store.get("waxwing_outbox_1").onsuccess = ({ target }) => resolve(target.result);
              db.close();
            };
          }),
    entries,
  );

test("a goal on a link to a page without the tag arrives", async ({ page, site }) => {
  const { endpoint, release } = distantEndpoint(site);
  await site.publish({ ...PROJECT, endpoint }, `${H1}<a href="http://localhost:${site.port}/bare">Leave</a>`);
  site.routes["/bare"] = html("<h1>Elsewhere</h1>", "");
  await page.goto(site.url);
  await page.click("a");
  await expect(page.locator("h1")).toHaveText("Elsewhere");
  release();
  await expect.poll(() => site.goals).toHaveLength(1);
});

for (const status of ["down", 429, 503]) {
  test(`events raised while the collector is ${status} arrive once, from another tab`, async ({
    page,
    site,
    context,
  }) => {
    await site.publish(PROJECT, H1);
    site.status = status;
    await page.goto(site.url);
    await push(page, { g: "g" });
    await expect.poll(() => outbox(page)).toHaveLength(2);
    await expect.poll(() => site.attempts.length).toBeGreaterThan(0);
    await page.close();
    site.status = 200;
    const other = await context.newPage();
    await other.goto(site.url);
    await expect.poll(() => outbox(other)).toEqual([]);
    await other.reload();
    await quiet();
    expect(received(site)).toBe(2);
    expect(site.events[0].id).toBe(site.attempts[0].batch.events[0].id);
  });
}

test("only a visitor with undelivered events loads the code for IndexedDB", async ({ page, site }) => {
  const loads = () => site.requested.filter((path) => path === "/waxwing-outbox.js").length;
  await site.publish(PROJECT, H1);
  await page.goto(site.url);
  await expect.poll(() => site.selections).toHaveLength(1);
  await page.reload();
  await quiet();
  expect(loads()).toBe(0);

  site.status = 503;
  await push(page, { g: "g" });
  await expect.poll(() => outbox(page)).toHaveLength(1);
  site.status = 200;
  await expect.poll(() => page.evaluate(() => indexedDB.databases())).toEqual([]);
  await page.reload();
  await quiet();
  expect([loads(), site.goals.length]).toEqual([1, 1]);
});

test("events outlast an outage in which the lazy file cannot be had either", async ({ page, site }) => {
  await site.publish(PROJECT, H1);
  site.routes["/waxwing-outbox.js"] = (response) => response.writeHead(503).end();
  site.status = 503;
  await page.goto(site.url);
  await expect.poll(() => site.requested).toContain("/waxwing-outbox.js");
  await page.reload();
  site.status = 200;
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("retries back off, and stop at a refusal", async ({ page, site }) => {
  await page.addInitScript(() => {
    window.delays = [];
    const real = setTimeout;
    window.setTimeout = (task, ms) => real(task, ms >= 1000 ? window.delays.push(ms) : 1);
  });
  await site.publish(PROJECT, H1);
  site.status = 500;
  await page.goto(site.url);
  await expect.poll(() => site.attempts.length).toBeGreaterThan(11);
  site.status = 400;
  await expect.poll(() => outbox(page)).toEqual([]);
  const delays = await page.evaluate(() => window.delays);
  for (let index = 1; index < 8; index++) expect(delays[index]).toBeGreaterThan(delays[index - 1]);
  expect(Math.max(...delays)).toBeLessThanOrEqual(450_000);
});

test("the outbox is bounded in size and age, and a full one drains", async ({ page, site }) => {
  await site.publish(PROJECT, H1);
  site.status = 503;
  await page.goto(site.url);
  await push(page, ...Array(700).fill({ g: "g" }));
  await expect.poll(async () => (await outbox(page))?.length).toBe(500);
  const entries = await outbox(page);
  site.routes["/bare"] = html("", "");
  await page.goto(`${site.url}/bare`);
  await page.evaluate(() => localStorage.removeItem("waxwing_outbox_1"));
  for (const entry of entries.slice(400)) entry.event.ts -= 8 * 86_400_000;
  await outbox(page, [null, 7, { event: {} }, ...entries]);
  site.status = 200;
  await page.goto(site.url);
  await expect.poll(() => outbox(page)).toEqual([]);
  expect(site.events.length).toBe(400);
  expect(site.selections).toEqual(["a-test:B"]);
});

for (const [name, sabotage] of Object.entries({
  throw: () => {
    const deny = () => {
      throw new DOMException("Denied", "SecurityError");
    };
    Object.defineProperty(document, "cookie", { get: deny, set: deny });
    for (const key of ["localStorage", "sessionStorage", "indexedDB"])
      Object.defineProperty(window, key, { get: deny });
  },
  "are full": () => {
    const deny = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
    Storage.prototype.setItem = deny;
    IDBObjectStore.prototype.put = deny;
    Object.defineProperty(document, "cookie", { get: () => "", set() {} });
  },
  "hold garbage": () => {
    // biome-ignore lint/suspicious/noDocumentCookie: it must be there before the script runs
    document.cookie = `waxwing_id=%E0%A4%00${"x".repeat(300)}`;
    Storage.prototype.getItem = () =>
      ["{", "null", '"text"', '{"v":1,"seen":7}', "[[],null]"][Math.floor(Math.random() * 5)];
    indexedDB.open("waxwing", 7);
  },
  "never answer": () => {
    indexedDB.open = () => ({});
  },
})) {
  test(`the variation shows and is counted when storages ${name}`, async ({ page, site }) => {
    await page.addInitScript(sabotage);
    await site.publish(PROJECT, H1);
    site.status = 503;
    await page.goto(site.url);
    await expect(page.locator("h1")).toHaveText("Variation");
    await push(page, { g: "g" });
    await expect.poll(() => site.attempts.length).toBeGreaterThan(0);
    site.status = 200;
    await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
    await push(page, { consent: false });
    await page.reload();
    await expect(page.locator("h1")).toHaveText("Variation");
  });
}

const android = (model) =>
  `Mozilla/5.0 (Linux; Android 10; ${model}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0 Mobile Safari/537.36`;

for (const [name, navigatorFields, settings, counted] of [
  [
    "a crawler",
    { userAgent: `${android("Nexus 5X")} (compatible; Googlebot/2.1; +http://www.google.com/bot.html)` },
    {},
    false,
  ],
  ["a phone named Cubot", { userAgent: android("Cubot") }, {}, true],
  ["Do Not Track", { doNotTrack: "1" }, {}, false],
  ["Do Not Track, switched off in the settings", { doNotTrack: "1" }, { doNotTrack: false }, true],
]) {
  test(`${name}: ${counted ? "counted" : "the control, and nothing stored or sent"}`, async ({
    page,
    site,
  }) => {
    await page.addInitScript((fields) => {
      for (const [key, value] of Object.entries(fields)) Object.defineProperty(navigator, key, { value });
    }, navigatorFields);
    await site.publish({ ...PROJECT, ...settings }, H1);
    await page.goto(site.url);
    await push(page, { g: "g" });
    await expect(page.locator("h1")).toHaveText(counted ? "Variation" : "Control");
    await quiet();
    expect([site.events.length, (await stored(page)).length > 0]).toEqual([counted ? 2 : 0, counted]);
  });
}

test("a prerendered page counts only when shown", async ({ page, site }) => {
  // Chromium does not prerender under automation, so the page is told that it is prerendering.
  await page.addInitScript(() =>
    Object.defineProperty(document, "prerendering", { value: true, writable: true }),
  );
  await site.publish(PROJECT, H1);
  await page.goto(site.url);
  await page.reload();
  await push(page, { g: "g" });
  await expect(page.locator("h1")).toHaveText("Variation");
  await quiet();
  expect(site.attempts).toEqual([]);
  await page.evaluate(() => {
    document.prerendering = false;
    document.dispatchEvent(new Event("prerenderingchange"));
  });
  await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
});

test("with consent required, nothing is stored or sent before it, and withdrawing clears everything", async ({
  page,
  site,
}) => {
  await site.publish({ ...PROJECT, consent: "required", dataLayer: "dataLayer" }, H1);
  await page.goto(site.url);
  await page.reload();
  await push(page, { g: "g" }, { consent: "no" });
  await page.reload();
  await push(page, { g: "g" });
  await expect(page.locator("h1")).toHaveText("Variation");
  await quiet();
  expect([await stored(page), site.attempts, await page.evaluate(() => window.dataLayer)]).toEqual([
    [],
    [],
    undefined,
  ]);

  await push(page, { consent: true });
  await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
  await page.reload();
  await push(page, { g: "g" });
  await expect.poll(() => site.goals).toHaveLength(2);

  site.status = 503;
  await push(page, { g: "g" });
  await quiet();
  await push(page, { consent: false }, { g: "g" });
  site.status = 200;
  await expect.poll(() => stored(page)).toEqual([]);
  await sleep(1600);
  await page.reload();
  await quiet();
  expect([await stored(page), site.goals.length]).toEqual([[], 2]);
});

test("a visitor who refuses and then accepts on one page is counted", async ({ page, site }) => {
  await site.publish({ ...PROJECT, consent: "required" }, H1);
  await page.goto(site.url);
  await push(page, { consent: false });
  await push(page, { consent: true }, { g: "g" });
  await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
});

test("a refusal queued before the tag stops tracking in any project", async ({ page, site }) => {
  await site.publish(PROJECT);
  site.routes["/"] = html(H1, `<script>waxwing = [{ consent: false }]</script>${TAG}`);
  await page.goto(site.url);
  await quiet();
  expect([await stored(page), site.attempts]).toEqual([[], []]);
});

test("a condition on consent keeps the original until it is given", async ({ page, site }) => {
  await site.publish(
    { consent: "required", agents: [{ ...PROJECT.agents[0], conds: [["${v.consent}", "is", true]] }] },
    H1,
  );
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("Original");
  await push(page, { consent: true });
  await expect(page.locator("h1")).toHaveText("Variation");
});
