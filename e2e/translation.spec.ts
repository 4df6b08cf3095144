import { agent, setText } from "../test/projects.ts";
import { expect, frames, quiet, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

// No browser here can reach its translation service, so these imitate what each one does to the DOM.
const TRANSLATORS = {
  Chrome: `document.documentElement.lang = "de"; const outer = document.createElement("font");
    outer.appendChild(document.createElement("font")).append(german); node.replaceWith(outer)`,
  Edge: `node.parentElement.setAttribute("_msttexthash", "1"); node.data = german`,
  Firefox: `document.documentElement.lang = "de"; node.data = german`,
};

const ACTIONS = [
  setText("h1", "Sale"),
  setText("h2", "Sale"),
  { module: "wa-set-html", selector: "h3", html: "Sale <b>Sale</b>" },
  { module: "wa-insert", selector: "p", html: "Sale", position: "append" },
];
const BODY = "<h1>Old</h1><h2><b>Old</b><i>Old</i></h2><h3>Old</h3><p><b>!</b></p>";
const all = (page) => page.locator("h1, h2, h3, p");

/** As a browser does it: in a world of its own, where the page's accessors do not exist. */
async function translate(page, how) {
  const session = await page.context().newCDPSession(page);
  const { frameTree } = await session.send("Page.getFrameTree");
  const world = await session.send("Page.createIsolatedWorld", { frameId: frameTree.frame.id });
  await session.send("Runtime.evaluate", {
    contextId: world.executionContextId,
    expression: `for (const node of [...document.querySelectorAll("body *")].flatMap((element) => [...element.childNodes])) {
      const german = node.data?.replace("Sale", "Angebot");
      if (german !== node.data) { ${how} }
    }`,
  });
  await frames(page);
}

async function open(page, site, language) {
  await site.publish({ agents: [agent(ACTIONS)] });
  site.routes["/"] = html(BODY).replace("<html>", `<html lang="${language}">`);
  await page.goto(site.url);
}

for (const [browser, how] of Object.entries(TRANSLATORS)) {
  test(`${browser}'s translation stands, and the page's next text gets the variation again`, async ({
    page,
    site,
  }) => {
    await open(page, site, "en");
    await translate(page, how);
    const GERMAN = ["Angebot", "Angebot", "Angebot Angebot", "!Angebot"];
    await expect(all(page)).toHaveText(GERMAN, { useInnerText: true });
    await all(page).evaluateAll((elements) =>
      elements.map((element) => element.appendChild(new Comment()) && 0),
    );
    await expect(all(page)).toHaveText(GERMAN, { useInnerText: true });

    await page.locator("h1").evaluate((h1) => h1.replaceChildren("Rendered again"));
    await expect(page.locator("h1")).toHaveText("Sale");
    await translate(page, how);
    await expect(page.locator("h1")).toHaveText("Angebot");
    await quiet();
    expect(site.errors).toEqual([]);
  });
}

for (const [before, after] of [
  ["", "en"],
  ["en", "en-GB"],
]) {
  test(`an app that sets its language from "${before}" to "${after}" is no translator`, async ({
    page,
    site,
  }) => {
    await open(page, site, before);
    await page.evaluate((lang) => {
      document.documentElement.lang = lang;
      document.querySelector("h1").textContent = "Loaded";
    }, after);
    await expect(page.locator("h1")).toHaveText("Sale");
  });
}
