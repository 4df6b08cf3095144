import { agent, script, setText } from "../test/projects.ts";
import { expect, quiet, sleep, test } from "./support/fixtures.ts";
import {
  bundle,
  CHANGES,
  expectCleanHydration,
  holdBundle,
  renderOnServer,
  shown,
} from "./support/hydration.ts";

const ASYNC_TAG = '<script async src="/app.js"></script>';
const APPS = { React: "hydrated-react.jsx", Vue: "hydrated-vue.js" };
const STRICT = "hydrated-strictly.js";
const EVERY_CHANGE = ["set-text", "set-text over elements", "insert", "move", "attributes"].flatMap(
  (name) => CHANGES[name][0],
);
const EVERY_RESULT = "Twice 2|Variation|New|Count 1|Shared";

async function publish(site, file, actions, { loader = ASYNC_TAG, mode, ...settings } = {}) {
  await site.publish(
    { agents: [agent(actions)], ...settings },
    `<div id="root">${renderOnServer(file)}</div>${loader}`,
  );
  return holdBundle(site, bundle(file, { mode }));
}

/** Whether every accessor of ours is gone. It takes no step through the page, which would count as a walk. */
const isUntouched = (page) =>
  page.evaluate(
    () =>
      /native code/.test(Object.getOwnPropertyDescriptor(Node.prototype, "firstChild").get) &&
      [document, ...document.all].every(
        (node) => !Object.hasOwn(node, "firstChild") && !Object.hasOwn(node, "querySelector"),
      ),
  );
const settled = (page) => expect.poll(() => isUntouched(page), { timeout: 30_000 }).toBe(true);

test.beforeEach(({ page, pageErrors }) => {
  page.on("console", (message) => /error|warning/.test(message.type()) && pageErrors.push(message.text()));
});

for (const [name, [actions, expected]] of Object.entries(CHANGES)) {
  for (const [framework, file] of Object.entries(APPS)) {
    test(`${framework} hydrates under ${name}`, async ({ page, site }) => {
      // A project of text changes alone does not hide its `style` attributes, which only development builds compare.
      const mode = name === "set-text over elements" ? "production" : "development";
      await expectCleanHydration(page, site, await publish(site, file, actions, { mode }), expected);
    });
  }
}

for (const traversal of ["siblings", "childNodes", "TreeWalker"]) {
  for (const [name, actions, expected] of [
    ["a text change", ...CHANGES["set-text"]],
    ["every change", EVERY_CHANGE, EVERY_RESULT],
  ]) {
    test(`an unknown framework that walks by ${traversal} hydrates under ${name}`, async ({ page, site }) => {
      await page.addInitScript((value) => Object.assign(window, { traversal: value }), traversal);
      await expectCleanHydration(page, site, await publish(site, STRICT, actions), expected);
    });
  }
}

test("a bundle that is imported after the page has settled still hydrates", async ({ page, site }) => {
  const loader = '<script>import("/app.js")</script>';
  const release = await publish(site, APPS.Vue, EVERY_CHANGE, { loader });
  await expectCleanHydration(page, site, () => settled(page).then(release), EVERY_RESULT);
});

test("React hydrates a boundary that suspends for longer than other pages take to settle", async ({
  page,
  site,
}) => {
  await page.addInitScript(() => {
    window.boundaryReady = new Promise((resolve) => setTimeout(resolve, 13_000));
  });
  await expectCleanHydration(page, site, await publish(site, APPS.React, EVERY_CHANGE), EVERY_RESULT);
});

test("a session recorder's early walk does not use up the mask", async ({ page, site }) => {
  const loader = `${ASYNC_TAG}<script>(function walk(node) { node.childNodes.forEach(walk) })(document)</script>`;
  const release = await publish(site, APPS.React, EVERY_CHANGE, { loader });
  await expectCleanHydration(page, site, () => sleep(3000).then(release), EVERY_RESULT);
});

for (const [framework, file] of Object.entries(APPS)) {
  test(`${framework}: code that selects an element reads the variation, and later every script does`, async ({
    page,
    site,
  }) => {
    const reader = script("window.readByScript = element.parentNode.childNodes[2].firstChild.data", {
      selector: "aside",
    });
    const release = await publish(site, file, [...EVERY_CHANGE, reader]);
    await page.goto(site.url, { waitUntil: "domcontentloaded" });
    const read = () =>
      page.evaluate(() => {
        const h1 = document.querySelector("h1");
        return [
          h1.textContent,
          h1.firstChild.data,
          h1.getAttribute("class"),
          h1.nextElementSibling.textContent,
        ];
      });
    const VARIATION = ["Variation", "Variation", expect.stringContaining("ours"), "New"];
    expect(await read()).toEqual(VARIATION);
    await page.evaluate(() =>
      addEventListener("click", ({ target }) => {
        window.readByTracker = [...target.childNodes].map((node) => node.nodeValue) + target.textContent;
      }),
    );
    await page.click("h1");
    release();
    await page.waitForFunction(() => window.hydrated);
    expect(await read()).toEqual(VARIATION);
    expect(await page.evaluate(() => [readByScript, readByTracker, readInEffect])).toEqual([
      "Variation",
      "VariationVariation",
      "Variation",
    ]);

    await settled(page);
    site.routes["/late.js"] = ";";
    await page.addScriptTag({ url: "/late.js" });
    expect(await isUntouched(page)).toBe(true);
    expect(
      await page.evaluate(() =>
        [...document.body.firstChild.lastElementChild.childNodes].slice(0, 4).map((node) => node.textContent),
      ),
    ).toEqual(["Twice 0", "", "Variation", "New"]);
  });
}

test("a text change touches no prototype", async ({ page, site }) => {
  await publish(site, APPS.React, setText("h1", "Variation"));
  await page.goto(site.url, { waitUntil: "domcontentloaded" });
  await expect(page.locator("h1")).toHaveText("Variation");
  expect(
    await page.evaluate(() => `${Object.getOwnPropertyDescriptor(Node.prototype, "firstChild").get}`),
  ).toContain("native code");
});

test("a new route takes the mask off the last one's nodes", async ({ page, site }) => {
  await publish(site, APPS.React, CHANGES.insert[0]);
  await page.goto(site.url, { waitUntil: "domcontentloaded" });
  const isCovered = await page.evaluate(async () => {
    const inserted = document.querySelector("h1 + p");
    const before = Object.hasOwn(inserted, "firstChild");
    history.pushState(null, "", "/next");
    await new Promise(requestAnimationFrame);
    return [before, Object.hasOwn(inserted, "firstChild")];
  });
  expect(isCovered).toEqual([true, false]);
});

test("the usual ways to empty or wrap an element work while it is masked", async ({ page, site }) => {
  const IDIOMS = [
    "while (box.firstChild) box.removeChild(box.firstChild)",
    "while (box.firstChild) box.firstChild.remove()",
    "while (box.hasChildNodes()) box.removeChild(box.firstChild)",
    "while (box.lastChild) box.removeChild(box.lastChild)",
    "for (const list = box.childNodes; list.length; ) box.removeChild(list[0])",
    "for (const other = document.createElement('div'); box.firstChild; ) other.appendChild(box.firstChild)",
    "while (box.firstChild) document.querySelector('aside').appendChild(box.firstChild)",
  ];
  await site.publish(
    { agents: [agent([CHANGES.insert[0], CHANGES["move to another parent"][0]])] },
    `<main><h1>Headline</h1><p id="count">Count</p></main><aside></aside>${ASYNC_TAG}`,
  );
  holdBundle(site, "");
  for (const idiom of IDIOMS) {
    await page.goto(site.url, { waitUntil: "domcontentloaded" });
    await page.evaluate(`{ const box = document.querySelector("main"); ${idiom} }`);
    await expect(page.locator("main > *"), idiom).toHaveCount(0);
  }
});

test.describe('"hydration": "react"', () => {
  const react = { hydration: "react", prehideMs: 200 };

  test("masks a script's edits too, hides nothing and announces once", async ({ page, site }) => {
    const js = `element.textContent = "Variation"; element.className = "ours"; element.insertAdjacentHTML("afterend", "<p>New</p>");
      document.querySelector("#plain").remove(); waxwing.push({ onSelection: () => { window.heard = (window.heard ?? 0) + 1 } })`;
    const release = await publish(site, APPS.React, script(js, { selector: "h1", prehide: true }), react);
    await expectCleanHydration(page, site, release, "Variation|New|Count 1|Twice 2|Big sale");
    expect(await page.evaluate(() => window.heard)).toBe(1);
  });

  test("lets a script that edits after an await wait for React", async ({ page, site }) => {
    const js = "await 0; element.textContent = 'Variation'";
    const release = await publish(site, APPS.React, script(js, { selector: "h1" }), react);
    await page.goto(site.url, { waitUntil: "domcontentloaded" });
    await sleep(600);
    release();
    await expect.poll(() => shown(page)).toContain("Variation");
    await quiet();
    expect(site.errors).toEqual([]);
  });
});

for (const [framework, file] of Object.entries(APPS)) {
  for (const [cause, actions, settings] of [
    ["a script", script("element.textContent = 'Variation'", { selector: "h1" })],
    ['"hydration": "off"', setText("h1", "Variation"), { hydration: "off" }],
  ]) {
    test(`${framework}: an error that comes of ${cause} is the variation's`, async ({
      page,
      site,
      pageErrors,
    }) => {
      const release = await publish(site, file, actions, { mode: "production", ...settings });
      await page.goto(site.url, { waitUntil: "domcontentloaded" });
      expect(await isUntouched(page)).toBe(true);
      release();
      await expect
        .poll(() => site.events.filter(({ err }) => err))
        .toMatchObject([{ a: "a-test", c: "B", err: expect.stringMatching(/^Hydration failed: /) }]);
      expect(pageErrors.splice(0).join()).toMatch(/#418|mismatch/);
    });
  }

  test(`${framework}: the site's own hydration error is not the variation's`, async ({
    page,
    site,
    pageErrors,
  }) => {
    await page.addInitScript(() => Object.assign(window, { plainText: "Differs" }));
    const release = await publish(site, file, setText("h2", "Shared"), { mode: "production" });
    await page.goto(site.url, { waitUntil: "domcontentloaded" });
    release();
    await expect.poll(() => shown(page)).toBe("Headline|Count 0|Differs|Twice 0|Shared");
    await quiet();
    expect(pageErrors.splice(0).join()).toMatch(/#418|mismatch/);
    expect([site.selections, site.errors]).toEqual([["a-test:B"], []]);
  });
}
