// Released scripts, sites and visitors, in a browser, against today's server.
import { readdirSync } from "node:fs";
import config from "../playwright.config.ts";
import { writeFiles } from "../test/projects.ts";
import { installApplication } from "../test/releases/support/application.ts";
import { readStorage } from "../test/releases/support/browser-storage.ts";
import { eventsNoLongerSent } from "../test/releases/support/event-forms.ts";
import { Installation } from "../test/releases/support/installation.ts";
import { losses } from "../test/releases/support/losses.ts";
import { RELEASES } from "../test/releases/support/releases.ts";
import {
  comeBack,
  openShop,
  previewDraft,
  push,
  sendEveryoneTo,
  TOKEN_FLAG,
  visitEverything,
} from "../test/releases/support/visits.ts";
import { test as base, expect } from "./support/fixtures.ts";

const test = base.extend({
  /** Today's server on one of a release's projects, with an empty database, and the shop in front of it. */
  upgrade: async ({ page }, use) => {
    const running = [];
    await use(async (release, project) => {
      const installation = Installation.of(release, { project, emptyDatabase: true });
      running.push(installation);
      const shop = await openShop(release, installation, page);
      running.unshift(shop);
      return { installation, shop };
    });
    for (const server of running) await server.stop();
  },
});

function undeliveredIn({ indexedDB, localStorage }) {
  const saved = indexedDB.flatMap(({ stores }) => Object.values(stores).flat()).flatMap(({ value }) => value);
  return [...saved, ...JSON.parse(localStorage.waxwing_outbox_1)].map(({ event }) => event.id);
}

for (const release of RELEASES) {
  const scripts = (project, names = readdirSync(release.path("scripts", project))) =>
    Object.fromEntries(names.map((name) => [name, release.text(`scripts/${project}/${name}`)]));

  test.describe(release.name, () => {
    for (const [name, held] of [
      ["today's script", {}],
      ["its script from a cache, with lazy files from today's server", scripts("full", ["waxwing.js"])],
      ["its script and lazy files from a static host", scripts("full")],
    ]) {
      test(`a site's code sees, sends and counts the same with ${name}`, async ({ page, upgrade }) => {
        const { installation, shop } = await upgrade(release, "full");
        shop.scripts = held;
        const { seen, counts } = release.json("page-saw.json");
        expect(losses(seen, await visitEverything(release, page, shop), "values")).toEqual([]);
        await previewDraft(page, shop);
        expect(await installation.counts()).toEqual(counts.production);
        expect(await installation.counts("qa")).toEqual(counts.qa);
        expect(eventsNoLongerSent(release.json("sent/script.json"), shop.bodies)).toEqual([]);
      });
    }

    for (const [project, place] of [
      ["starter", "localStorage"],
      ["full", "a cookie, with consent"],
    ]) {
      test(`a visitor whose state is in ${place} keeps their variation, and their undelivered events count once`, async ({
        page,
        upgrade,
      }) => {
        const { installation, shop } = await upgrade(release, project);
        const storage = release.json(`visitors/${project}.json`);
        const idsSent = () => shop.events.map(({ id }) => id);
        // From here on, only what the browser remembers can give B.
        await sendEveryoneTo(installation, "A");
        await comeBack(page, shop, storage);
        await expect(page.locator("h1")).toHaveText("A new headline");
        await expect.poll(idsSent).toEqual(expect.arrayContaining(undeliveredIn(storage)));

        // The click is past its limit. The purchase comes after it, so its arrival shows that nothing else is coming.
        await page.reload();
        await page.click("button");
        await push(page, project, { g: "g-buy", v: 5 });
        await expect
          .poll(() => installation.counts())
          .toMatchObject({
            "a-headline B visitors": 1,
            "a-headline B g-click count": 1,
            "a-headline B g-buy value": 5,
          });
        const fresh = shop.events.filter(({ id }) => !undeliveredIn(storage).includes(id));
        expect(fresh.filter(({ p, sels, g }) => p || (g === "g-click" && sels))).toEqual([]);
        const { value: vid } = storage.cookies.find(({ name }) => name === "waxwing_id");
        expect(new Set(shop.bodies.flatMap(({ body }) => body).map((batch) => batch.vid))).toEqual(
          new Set([vid]),
        );

        // What a release stored is ours to clear.
        await push(page, project, { consent: false });
        await expect.poll(async () => JSON.stringify(await readStorage(page))).not.toContain(vid);
      });
    }

    test("a preview outlasts the upgrade, and the query flags end and start one", async ({
      page,
      upgrade,
    }) => {
      const { installation, shop } = await upgrade(release, "full");
      const isQaVisitor = () => page.evaluate(() => !!window.waxwingQa);
      await comeBack(page, shop, release.json("visitors/qa.json"), "/draft");
      await expect(page.locator("#draft")).toHaveText("Draft");
      // Consent and the selection are remembered: the goal is sent, and the selection is not sent again.
      await page.click("button");
      await expect
        .poll(() => shop.events)
        .toContainEqual(expect.objectContaining({ sels: { "a-draft": "B" } }));
      expect(shop.events.filter(({ p }) => p)).toEqual([]);
      expect(await installation.counts()).toEqual({});

      await page.goto(`${shop.url}/draft?waxwing-qa=0`);
      await page.waitForFunction(() => window.ab.exec);
      expect(await isQaVisitor()).toBe(false);
      await page.goto(`${shop.url}/draft?waxwing-qa=1&${TOKEN_FLAG}`);
      await expect.poll(isQaVisitor).toBe(true);
    });

    test("a site's Playwright tests pass with today's fixture", async ({ upgrade }) => {
      const { installation, shop } = await upgrade(release, "starter");
      installApplication(installation, release.path("programs"));
      const { launchOptions } = config.use;
      writeFiles(installation.folder, {
        "playwright.config.js": `export default ${JSON.stringify({ testMatch: "fixture.ts", use: { launchOptions } })};`,
      });
      const { stdout, stderr } = await installation.node(
        ["node_modules/playwright/cli.js", "test", "--reporter=list"],
        {
          PROJECT: installation.dir,
          SITE: shop.address,
          // Playwright marks its workers with this, and a runner that inherits it takes itself for one.
          TEST_WORKER_INDEX: undefined,
        },
      );
      expect(stdout, stderr).toContain("2 passed");
    });
  });
}
