import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { setText } from "../../test/projects.ts";
import { ROOT } from "./cli.ts";
import { expect } from "./fixtures.ts";

// One server-rendered page, written for each framework, and a change of every kind to it.

const built = new Map();

/** Each bundle takes a good part of a second, and many tests share it. */
const once =
  (make) =>
  (...args) => {
    const key = `${make}${JSON.stringify(args)}`;
    if (!built.has(key)) built.set(key, make(...args));
    return built.get(key);
  };

/** A development build by default, which complains about more than a production one does. */
export const bundle = once(
  (file, { platform = "browser", mode = "development" } = {}) =>
    buildSync({
      entryPoints: [`${ROOT}e2e/apps/${file}`],
      bundle: true,
      write: false,
      platform,
      jsx: "automatic",
      define: {
        __VUE_OPTIONS_API__: "true",
        __VUE_PROD_DEVTOOLS__: "false",
        __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
        "process.env.NODE_ENV": `"${mode}"`,
        ON_SERVER: `${platform === "node"}`,
      },
    }).outputFiles[0].text,
);

export const renderOnServer = once((file) =>
  execFileSync(process.execPath, { input: bundle(file, { platform: "node" }) })
    .toString()
    .trim(),
);

const action = (name, selector, fields) => ({ module: `wa-${name}`, selector, ...fields });

export const CHANGES = {
  "set-text": [setText("h1", "Variation"), "Variation|Count 1|Plain|Twice 2|Big sale"],
  "set-text over elements": [setText("h2", "Shared"), "Headline|Count 1|Plain|Twice 2|Shared"],
  "edit-text": [
    action("edit-text", "h1, h2", {
      edits: [
        { at: "start", text: "A " },
        { at: "end", html: " <b>now</b>" },
      ],
    }),
    "A Headline now|Count 1|Plain|Twice 2|A Big sale now",
  ],
  "set-html": [
    action("set-html", "h1, h2", { html: "<i>Rich</i> text" }),
    "Rich text|Count 1|Plain|Twice 2|Rich text",
  ],
  insert: [
    action("insert", "h1", { html: "<p>New</p>", position: "after" }),
    "Headline|New|Count 1|Plain|Twice 2|Big sale",
  ],
  move: [
    action("move", "#twice", { target: "h1", position: "before" }),
    "Twice 2|Headline|Count 1|Plain|Big sale",
  ],
  "move to another parent": [
    action("move", "#count", { target: "aside", position: "append" }),
    "Headline|Plain|Twice 2|Big sale|Count 1",
  ],
  attributes: [
    [
      action("hide", "#plain"),
      action("set-class", "h1", { add: "ours" }),
      action("set-style", "#count", { style: { color: "red" } }),
      action("set-attr", "h2", { name: "title", value: "Ours" }),
    ],
    "Headline|Count 1|Twice 2|Big sale",
  ],
};

/** The page's lines as they are rendered. */
export const shown = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll("h1, h2, p")]
      .filter((element) => element.checkVisibility())
      // biome-ignore lint/performance/useDomNodeTextContent: it must leave out what is hidden
      .map((element) => element.innerText)
      .join("|"),
  );

/** Holds back the app's bundle, and returns a function that lets it go. */
export function holdBundle(site, code) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  site.routes["/app.js"] = (response) => released.then(() => response.end(code));
  return release;
}

/** Uses the page before and after its bundle comes. Hydration must keep the server's elements and what was typed. */
export async function expectCleanHydration(page, site, release, expected) {
  await page.goto(site.url, { waitUntil: "domcontentloaded" });
  await page.fill("input", "Typed");
  expect(await shown(page)).toBe(expected.replace("Count 1", "Count 0").replace("Twice 2", "Twice 0"));
  const served = await page.evaluateHandle(() => [...document.querySelectorAll("#root *")]);
  release();
  await page.waitForFunction(() => window.hydrated);
  await page.click("button");
  await expect.poll(() => shown(page)).toBe(expected);
  await expect(page.locator("input")).toHaveValue("Typed");
  expect(
    await served.evaluate((all) => all.filter((node) => !node.isConnected).map((node) => node.outerHTML)),
  ).toEqual([]);
}
