import { agent, setText } from "../../test/projects.ts";
import { expect, test } from "../support/fixtures.ts";
import { page as html, TAG } from "../support/site.ts";
import { medians, printRatio } from "./figures.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 11);
const ROW = "<div><h3>Title</h3><p><a>Link</a><b>Bold</b></p><i>Note</i></div>";
const BODY = `<main><h1>Headline</h1><h2>Second</h2>${ROW.repeat(1000)}</main>`;

const PROJECTS = {
  "a text change": [setText("h1", "Changed")],
  "a text change, an insert and a move": [
    setText("h1", "Changed"),
    { module: "wa-insert", selector: "h1", html: "<p>New</p>" },
    { module: "wa-move", selector: "h2", target: "h1", position: "before" },
  ],
};

/** Runs in the page. The milliseconds that one walk over its 10,000 nodes takes, in the best of ten batches. */
function timeWalk() {
  const walk = (parent) => {
    let count = 1;
    for (let node = parent.firstChild; node; node = node.nextSibling) count += walk(node);
    return count;
  };
  const batches = Array.from({ length: 10 }, () => {
    const start = performance.now();
    for (let round = 0; round < 20; round++) walk(document.body);
    return (performance.now() - start) / 20;
  });
  return Math.min(...batches);
}

const isMasked = (page) => page.evaluate(() => Object.hasOwn(document, "querySelector"));

for (const [name, actions] of Object.entries(PROJECTS)) {
  test(`a walk of the page under ${name}`, async ({ browser, site }) => {
    await site.publish({ agents: [agent(actions)] });
    site.routes["/bare"] = html(BODY, "");
    site.routes["/"] = html(BODY, TAG);

    const measure = (path, prepare) => async () => {
      const page = await browser.newPage();
      await page.goto(site.url + path);
      await prepare(page);
      const ms = await page.evaluate(timeWalk);
      await page.close();
      return ms * 1000;
    };
    const { bare, masked, settled } = await medians(ROUNDS, {
      bare: measure("/bare", (page) => page.evaluate(timeWalk)),
      masked: measure("/", async (page) => expect(await isMasked(page)).toBe(true)),
      // Walked under the mask first, as hydration would, so that the engine has seen our accessors.
      settled: measure("/", async (page) => {
        await page.evaluate(timeWalk);
        await expect.poll(() => isMasked(page)).toBe(false);
        await page.evaluate(timeWalk);
      }),
    });
    printRatio(`A walk before the page settles, ${name}`, "µs", masked, bare, undefined, "the bare page");
    printRatio(`A walk after it has settled, ${name}`, "µs", settled, bare, { most: 1.2 }, "the bare page");
  });
}
