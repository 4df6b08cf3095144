// Libraries that fetch the server's HTML, and swap or morph it into the page.
import { readFileSync } from "node:fs";
import { agent, onPath } from "../../../test/projects.ts";
import { expect, quiet, test } from "../../support/fixtures.ts";
import { CHANGES, shown } from "../../support/hydration.ts";
import { page as html, TAG } from "../../support/site.ts";

const read = (file) => readFileSync(new URL(`../node_modules/${file}`, import.meta.url), "utf8");

const MORPH = '<meta name="turbo-refresh-method" content="morph">';
const LIBRARIES = {
  Turbo: { file: "@hotwired/turbo/dist/turbo.es2017-umd.js", boost: "" },
  "htmx 2": { file: "htmx2/dist/htmx.js", boost: 'hx-boost="true"' },
  "htmx 4": { file: "htmx.org/dist/htmx.js", boost: 'hx-boost:inherited="true"' },
};

const ALL_CHANGES = {
  ...CHANGES,
  "an insert of bare text": [
    { module: "wa-insert", selector: "h1", html: "!", position: "append" },
    "Headline!|Count 1|Plain|Twice 2|Big sale",
  ],
  "a move by position": [
    { module: "wa-move", selector: "main > p:first-of-type", target: "aside", position: "append" },
    "Headline|Plain|Twice 2|Big sale|Count 1",
  ],
};

const home = (count) => `<main>
  <h1>Headline</h1>
  <p id="count">Count ${count}</p> <!-- The server's comment -->
  <p id="plain">Plain</p>
  <p id="twice">Twice ${count * 2}</p>
  <h2><b>Big</b> <span>sale</span></h2>
  <aside></aside>
</main>`;
const OTHER = '<main><h1>Other</h1><p id="count">One</p><p id="twice">Two</p><aside></aside></main>';

/** Returns a function that sets what the home page says from then on. */
async function publish(site, library, project) {
  const { file, boost } = LIBRARIES[library];
  const pageWith = (main) =>
    html(
      `<nav ${boost}><a href="/other">Away</a></nav>${main}`,
      `${TAG}${MORPH}<script src="/library.js"></script>`,
    );
  await site.publish(project);
  site.routes["/library.js"] = read(file);
  site.routes["/other"] = pageWith(OTHER);
  site.routes["/new"] = pageWith("<h1>New</h1>");
  const setCount = (count) => {
    site.routes["/"] = pageWith(home(count));
  };
  setCount(1);
  return setCount;
}

const onHome = (actions) => ({ agents: [agent(actions, { conds: onPath("/") })] });
const expectShown = (page, text) => expect.poll(() => shown(page)).toBe(text);
const settled = (page) => page.waitForFunction(() => !Object.hasOwn(document, "querySelector"));

for (const [name, [actions, expected]] of Object.entries(ALL_CHANGES)) {
  test(`${name} holds through Turbo's morphs, at once and after the page has settled`, async ({
    page,
    site,
  }) => {
    const setCount = await publish(site, "Turbo", onHome(actions));
    await page.goto(site.url);
    for (const count of [2, 3, 4]) {
      if (count === 3) await settled(page);
      setCount(count);
      await page.evaluate(() => void window.Turbo.session.refresh(location.href, {}));
      await expectShown(
        page,
        expected.replace("Count 1", `Count ${count}`).replace("Twice 2", `Twice ${count * 2}`),
      );
    }
    await page.evaluate(() => history.pushState(null, "", "/out"));
    await expectShown(page, "Headline|Count 4|Plain|Twice 8|Big sale");
    await quiet();
    expect([site.errors, site.requested.filter((path) => path === "/library.js").length]).toEqual([[], 1]);
  });

  for (const library of Object.keys(LIBRARIES)) {
    test(`${name} stays on its own page through ${library}'s history`, async ({ page, site }) => {
      await publish(site, library, onHome(actions));
      await page.goto(site.url);
      await page.click("a");
      for (let round = 0; round < 2; round++) {
        await expectShown(page, "Other|One|Two");
        await page.goBack();
        await expectShown(page, expected);
        await page.goForward();
      }
      await expectShown(page, "Other|One|Two");
      await quiet();
      expect([site.selections, site.errors]).toEqual([["a-test:B"], []]);
    });
  }
}

for (const library of Object.keys(LIBRARIES)) {
  test(`a link that is changed after ${library} has read it leads to its new address`, async ({
    page,
    site,
  }) => {
    const link = { module: "wa-set-attr", selector: "a", name: "href", value: "/new" };
    await publish(site, library, { agents: [agent(link, { vstates: ["late"] })] });
    await page.goto(site.url);
    await page.evaluate(() => window.waxwing.push({ view: "late" }));
    await page.click("a");
    await expectShown(page, "New");
    await expect(page).toHaveURL(`${site.url}/new`);
  });
}
