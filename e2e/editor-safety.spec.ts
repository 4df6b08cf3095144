import { agent, EVEN } from "../test/projects.ts";
import { KEYS, press, signIn, test } from "./support/dashboard.ts";
import { expect, sleep } from "./support/fixtures.ts";
import { page as html, Site } from "./support/site.ts";

test.setTimeout(120_000);

const BODY = `<nav><a id="more" href="/more">More</a><button id="menu" onclick="sale.hidden = false">Menu</button><p id="sale" hidden>Sale</p></nav>
  <img id="photo" width="40" height="40" src="/a.png" srcset="/a.png 1x" alt=""><ul class="points"><li>One</li><li>Two</li><li>Three</li></ul>`;

test("every tool of the editor makes an ordinary action, and only the dashboard and the site can speak", async ({
  page,
  context,
  site,
  serve,
}) => {
  const server = await serve({
    previewToken: "a-long-preview-token",
    agents: [agent([], { _ipe_url: `${site.url}/` }, { choices: EVEN })],
  });
  site.routes["*"] = html(BODY, server.tag);
  await context.addInitScript(() =>
    addEventListener("message", ({ data }) =>
      sessionStorage.setItem("heard", sessionStorage.getItem("heard") + JSON.stringify(data)),
    ),
  );
  await signIn(page, `${server.url}/#/agents/a-test`);
  const [editor] = await Promise.all([context.waitForEvent("page"), press(page, "Open the visual editor")]);
  await expect(editor.getByText("Click anything on the page")).toBeVisible();

  const changes = editor.getByRole("list", { name: "Changes" }).getByRole("listitem");
  async function use(target, tool, fields, total) {
    await editor
      .locator(target)
      .first()
      .click({ position: { x: 4, y: 4 } });
    await press(editor, tool);
    for (const [label, value] of Object.entries(fields))
      await editor.getByLabel(label, { exact: true }).fill(value);
    if (Object.keys(fields).length) await press(editor, "Apply");
    await expect(changes).toHaveCount(total);
  }
  await use("#photo", "Image", { "Image address": "/b.png" }, 2);
  await use("#more", "Link", { "Link address": "/elsewhere" }, 3);
  await use("#more", "Style", { "Font size": "30" }, 4);
  await use("#more", "Classes", { Classes: "loud" }, 5);
  await use("#photo", "Insert", { "Text or HTML": '<p id="added">Added</p>' }, 6);
  await use("text=Three", "Move", {}, 6);
  await editor.locator("#menu").click();
  await expect(editor.locator("nav > li")).toHaveText("Three");
  await expect(editor.locator("#more.loud")).toHaveCSS("font-size", "30px");
  await editor.getByLabel("Selector").fill(".points li");
  await expect(editor.locator("waxwing-editor output")).toHaveText("2 matches");

  await press(editor, "Browse");
  await editor.locator("#menu").click();
  await press(editor, "Edit");
  await use("#sale", "Hide", {}, 8);
  await press(editor, "Undo");
  await expect(editor.locator("#sale")).toBeVisible();
  await editor.keyboard.press("Control+Shift+Z");
  await expect(editor.locator("#sale")).toBeHidden();
  await editor.getByLabel("Variation").selectOption("A");
  await expect(editor.locator("#added")).toHaveCount(0);
  await editor.getByLabel("Variation").selectOption("B");
  await press(editor, "Browse");
  await editor.locator("#more[href='/elsewhere']").click();
  await editor.waitForURL("**/elsewhere");
  await expect(editor.locator("#added")).toBeVisible();

  // What a script on the site could try.
  const send = (waxwing) =>
    editor.evaluate((message) => opener.postMessage({ waxwing: message }, "*"), waxwing);
  for (const action of [
    { module: "wa-script", js: "steal()" },
    { module: "wa-insert", selector: "p", html: '<img src="x" onerror="steal()">' },
  ]) {
    await send({ type: "edit", actions: [action] });
    await expect(editor.getByText("cannot add code")).toBeVisible();
    await press(editor, "Save");
    await expect(editor.getByText("save them there")).toBeVisible();
  }
  const heard = await editor.evaluate(() => sessionStorage.getItem("heard") + document.cookie);
  const { csrf } = await page.evaluate(async () => (await (await fetch("session")).json()).data);
  expect(heard).toContain("wa-move");
  for (const secret of [KEYS.WAXWING_ADMIN_KEY, csrf, "waxwing_session"]) expect(heard).not.toContain(secret);

  const stranger = await new Site().start();
  stranger.routes["/"] = html("", "");
  await editor.evaluate((url) => location.assign(url), stranger.url);
  await editor.waitForURL(`${stranger.url}/`);
  await send({ type: "edit", actions: [] });
  await expect(page.getByText(`The editor's window is at ${stranger.url}`)).toBeVisible();
  await press(page, "Save");
  await expect(page.getByText("Unsaved changes")).toHaveCount(0);
  const [changeSet] = JSON.parse(server.read("agents/000.json")).diagram.items[0].items[0].items;
  expect(changeSet.confined).toBe(true);
  expect(changeSet.actions.B).toEqual([
    { module: "wa-set-attr", selector: "#photo", name: "src", value: "/b.png" },
    { module: "wa-set-attr", selector: "#photo", name: "srcset", value: null },
    { module: "wa-set-attr", selector: "#more", name: "href", value: "/elsewhere" },
    { module: "wa-set-style", selector: "#more", style: { "font-size": "30px" } },
    { module: "wa-set-class", selector: "#more", add: ["loud"], remove: [] },
    { module: "wa-insert", selector: "#photo", html: '<p id="added">Added</p>', position: "after" },
    { module: "wa-move", selector: ".points > li:nth-of-type(3)", target: "#menu", position: "after" },
    { module: "wa-hide", selector: "#sale" },
  ]);

  // Another site that opens the editor hears nothing from it, and is not obeyed.
  const state = {
    type: "state",
    name: "Forged",
    choices: [],
    choice: "B",
    draft: { actions: {}, goals: [] },
    prepared: [{ sheets: ["nav { display: none }"] }],
  };
  const [lured] = await Promise.all([
    context.waitForEvent("page"),
    editor.evaluate(
      ([url, waxwing]) => {
        const opened = open(url);
        setInterval(() => opened.postMessage({ waxwing }, "*"), 50);
      },
      [`${site.url}/?waxwing-qa=1&waxwing-edit=1`, state],
    ),
  ]);
  await expect(lured.locator("waxwing-editor aside")).toBeVisible();
  await sleep(600);
  await expect(lured.locator("nav")).toBeVisible();
  expect(await editor.evaluate(() => sessionStorage.getItem("heard"))).toBeNull();
  await stranger.stop();

  // Nor is the host of a static build, which strangers may share.
  await site.publish({ endpoint: `${server.url}/events` }, BODY);
  await lured.reload();
  await expect(lured.locator("waxwing-editor aside")).toBeVisible();
  expect(await lured.evaluate(() => window.waxwingEditor)).toEqual([]);
});
