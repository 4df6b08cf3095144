import { join } from "node:path";
import { agent } from "../../test/projects.ts";
import { test as base, KEYS, press, signIn } from "./dashboard.ts";
import { expect } from "./fixtures.ts";
import { page as html } from "./site.ts";
import { serveTheme } from "./themes.ts";

export const IN_QA = { tags: ["c-wa", "c-qa"] };

export const panelOf = (editor) => editor.getByRole("complementary", { name: "Waxwing editor" });

/** Signs in, and opens the editor of the test "a-test". */
export async function openEditor(dashboard, server) {
  await signIn(dashboard, `${server.url}/#/agents/a-test`);
  const [editor] = await Promise.all([
    dashboard.context().waitForEvent("page"),
    press(dashboard, "Open the visual editor"),
  ]);
  await expect(editor.getByText("Click anything on the page")).toBeVisible();
  return editor;
}

export async function save(editor) {
  await press(panelOf(editor), "Save");
  await expect(editor.getByRole("button", { name: "Saved" })).toBeVisible({ timeout: 30_000 });
}

/** Takes the test out of QA. */
export async function launch(server, fields = {}) {
  const response = await fetch(`${server.url}/admin/default/agents/agent/a-test`, {
    method: "PATCH",
    headers: { authorization: `Bearer ${KEYS.WAXWING_ADMIN_KEY}` },
    body: JSON.stringify({ tags: ["c-wa"], ...fields }),
  });
  expect(response.status).toBe(200);
}

export const changesTab = (editor) => editor.getByRole("button", { name: /^Changes/ });

export const expectChanges = (editor, count) => expect(changesTab(editor)).toHaveText(`Changes ${count}`);

/** Clicks where a person would, whatever lies on top. `position` is in shares of the element's box. */
export async function point(editor, locator, [x, y] = [0.5, 0.5]) {
  await locator.evaluate((element) => element.scrollIntoView({ block: "center", behavior: "instant" }));
  const box = await locator.boundingBox();
  const spot = [box.x + box.width * x, box.y + box.height * y];
  await editor.mouse.move(...spot);
  return spot;
}

export const click = async (editor, ...where) => editor.mouse.click(...(await point(editor, ...where)));

export async function typeOver(editor, ...where) {
  await editor.mouse.dblclick(...(await point(editor, ...where)));
  await expect(editor.getByRole("textbox", { name: "Text", exact: true })).toBeFocused();
}

/** Presses keys, and types what starts with a quote. */
export async function keys(editor, ...all) {
  for (const each of all)
    await (each.startsWith("'") ? editor.keyboard.type(each.slice(1)) : editor.keyboard.press(each));
}

export async function fill(editor, label, value) {
  const field = panelOf(editor).getByLabel(label, { exact: true });
  await field.fill(value);
  await field.blur();
}

/** SCREENSHOTS names a folder for pictures of the editor's states. */
export const shot = (editor, name) =>
  process.env.SCREENSHOTS && editor.screenshot({ path: join(process.env.SCREENSHOTS, `editor-${name}.png`) });

export const test = base.extend({
  viewport: { width: 1600, height: 900 },

  /** Serves a theme, or a body, with a test whose every visitor gets B, and opens the editor on it. */
  edit: async ({ page, site, serve, browser, pageErrors }, use) => {
    const contexts = [];
    await use(async ({ theme, body, actions = [], changeSet, fields = IN_QA, project } = {}) => {
      const home = { _ipe_url: `${site.url}/`, conds: [["${v.loc.qx}", "is", `${site.url}/`]] };
      const server = await serve({ agents: [agent(actions, { ...home, ...changeSet }, fields)], ...project });
      if (theme) serveTheme(site, theme, server.tag);
      else site.routes["*"] = html(body, server.tag);
      const editor = await openEditor(page, server);

      async function visit(path = "/", viewport = { width: 1600, height: 900 }) {
        const context = await browser.newContext({ viewport });
        context.on("weberror", (error) => pageErrors.push(error.error().message));
        contexts.push(context);
        const visitor = await context.newPage();
        await visitor.goto(site.url + path);
        return visitor;
      }
      return {
        server,
        editor,
        panel: panelOf(editor),
        visit,
        saved: () => JSON.parse(server.read("agents/000.json")),
        /** Saves, launches, and returns a visitor's page. */
        async publish(...where) {
          await save(editor);
          await launch(server);
          return visit(...where);
        },
      };
    });
    for (const context of contexts) await context.close();
  },
});
