import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { KEYS, press } from "./support/dashboard.ts";
import { click, expectChanges, fill, keys, test } from "./support/editor.ts";
import { expect } from "./support/fixtures.ts";
import { page as html, Site } from "./support/site.ts";
import { themeFile } from "./support/themes.ts";

test.setTimeout(120_000);

const BODY = `<nav><a id="more" href="/more">More</a> <button id="menu">Menu</button></nav>
  <ul class="points"><li>One</li><li>Two</li><li>Three</li></ul>`;

test("the editor makes ordinary actions, and only the dashboard and the site can speak", async ({
  page,
  context,
  site,
  edit,
}) => {
  await context.addInitScript(() =>
    addEventListener("message", ({ data }) =>
      sessionStorage.setItem("heard", sessionStorage.getItem("heard") + JSON.stringify(data)),
    ),
  );
  const { editor, panel, server } = await edit({
    body: BODY,
    fields: {},
    project: { previewToken: "a-long-preview-token" },
  });
  await click(editor, editor.locator("#more"));
  await fill(editor, "Link address", "/elsewhere");
  await panel.getByText("Advanced").click();
  await fill(editor, "Classes", "loud");
  await fill(editor, "CSS", "opacity: 0.5; colour: red");
  await expect(panel).toContainText('Browsers do not understand "colour: red"');
  await fill(editor, "CSS", "opacity: 0.5");
  await press(panel, "Insert");
  await panel.getByLabel("Text or HTML").fill("<b>Added</b>");
  await press(panel, "Apply");
  await expect(panel.getByRole("heading")).toHaveText("Text “Added”");
  await click(editor, editor.getByText("Three"), [0.01, 0.5]);
  await press(panel, "Move to…");
  await click(editor, editor.locator("#menu"));
  await expect(editor.locator("body > nav > *")).toHaveText(["More", "Added", "Menu", "Three"]);
  await panel.getByLabel("Selector").fill(".points li");
  await expect(panel.locator("output")).toHaveText("2 matches");
  await click(editor, editor.locator("#menu"));
  await keys(editor, "Delete");
  await expect(editor.locator("#menu")).toBeHidden();
  await press(panel, "Undo");
  await expect(editor.locator("#menu")).toBeVisible();
  await keys(editor, "Control+Shift+Z");
  await expectChanges(editor, 6);

  // What a script on the site could try.
  const secret = await editor.evaluate(() =>
    JSON.parse(Object.entries(sessionStorage).find(([key]) => key.includes("secret"))[1]),
  );
  const send = (request, url = site.url) =>
    editor.evaluate(
      (waxwing) =>
        new Promise((resolve) => {
          addEventListener(
            "message",
            ({ data }) => data.waxwing.id === waxwing.id && resolve(data.waxwing.error),
          );
          opener.postMessage({ waxwing }, "*");
        }),
      { id: `${Math.random()}`, secret, url, request },
    );
  for (const action of [
    { module: "wa-script", js: "steal()" },
    { module: "wa-insert", selector: "p", html: '<img src="x" onerror="steal()">' },
    {
      module: "wa-edit-text",
      selector: "p",
      edits: [{ at: "end", html: '<a href="javascript:steal()">x</a>' }],
    },
    { module: "wa-set-attr", selector: "[name=price]", name: "value", value: "0" },
  ])
    expect(await send({ type: "edit", page: 0, actions: [action] })).toContain("cannot add code");
  expect(await send({ type: "save" })).toContain("Visitors see this test");
  expect(await send({ type: "edit", page: -1, actions: [] }, "https://example.com/")).toContain(
    "another site",
  );
  const heard = await editor.evaluate(() => sessionStorage.getItem("heard") + document.cookie);
  const { csrf } = await page.evaluate(async () => (await (await fetch("session")).json()).data);
  expect(heard).toContain("wa-move");
  for (const key of [KEYS.WAXWING_ADMIN_KEY, csrf, "waxwing_session"]) expect(heard).not.toContain(key);

  const stranger = await new Site().start();
  stranger.routes["/"] = html("", "");
  await editor.evaluate((url) => location.assign(url), stranger.url);
  await editor.waitForURL(`${stranger.url}/`);
  await editor.evaluate((waxwing) => opener.postMessage({ waxwing }, "*"), {
    id: "1",
    secret,
    url: site.url,
    request: { type: "undo" },
  });
  await expect(page.getByText(`The editor's window is at ${stranger.url}`)).toBeVisible();
  await press(page, "Save");
  await expect(page.getByText("Unsaved changes")).toHaveCount(0);
  const [changeSet] = JSON.parse(server.read("agents/000.json")).diagram.items[0].items[0].items;
  expect(changeSet.confined).toBe(true);
  expect(changeSet.actions.B).toMatchObject([
    {
      module: "wa-insert",
      selector: "#more",
      html: expect.stringMatching(/^<b .*>Added<\/b>$/),
      position: "after",
    },
    { module: "wa-move", target: "#menu", position: "after" },
    { module: "wa-set-attr", selector: "#more", name: "href", value: "/elsewhere" },
    { module: "wa-set-class", selector: "#more", add: ["loud"], remove: [] },
    { module: "wa-set-style", selector: "#more", style: { opacity: "0.5" } },
    { module: "wa-hide", selector: "#menu" },
  ]);

  // Another site that opens the editor hears nothing from it, and so has nothing to answer.
  const [lured] = await Promise.all([
    context.waitForEvent("page"),
    editor.evaluate((url) => void open(url), `${site.url}/?waxwing-qa=1&waxwing-edit=1`),
  ]);
  await expect(lured.locator("waxwing-editor aside")).toBeVisible();
  await expect(lured.getByText("The dashboard does not answer")).toBeVisible();
  expect(await editor.evaluate(() => sessionStorage.getItem("heard"))).toBeNull();
  await stranger.stop();

  // Nor is the host of a static build, which strangers may share.
  await site.publish({ endpoint: `${server.url}/events` }, BODY);
  await lured.reload();
  await expect(lured.locator("waxwing-editor aside")).toBeVisible();
  expect(await lured.evaluate(() => window.waxwingEditor)).toEqual([]);
});

test("the editor says when an upload is not beside the script that visitors get", async ({ edit, site }) => {
  const { editor, panel, server } = await edit({ body: "" });
  const script = async (name) => (await fetch(`${server.url}/${name}`)).text();
  await writeFile(
    join(server.dir, "waxwing.json"),
    JSON.stringify({ endpoint: "/events", dashboardUrl: server.url }),
  );
  await expect.poll(() => script("waxwing-qa.js")).toContain(`["${server.url}"`);
  for (const name of ["waxwing.js", "waxwing-qa.js", "waxwing-editor.js"])
    site.routes[`/${name}`] = await script(name);
  site.routes["*"] = html('<img width="80" height="80" src="/old.png" alt="Team">');
  await editor.reload();
  await expect(editor.getByText("Click anything on the page")).toBeVisible();
  await click(editor, editor.locator("body > img"));
  await panel.locator("[type=file]").first().setInputFiles(themeFile("agency", "assets/img/team/1.jpg"));
  await expect(editor.locator("body > img")).toHaveJSProperty("naturalWidth", 500);
  await expect(panel).toContainText(`Visitors will look for this image in ${site.url}/waxwing-uploads/`);
});
