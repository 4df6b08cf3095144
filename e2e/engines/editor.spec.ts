import { readFileSync } from "node:fs";
import { join } from "node:path";
import { agent, EVEN, writeProject } from "../../test/projects.ts";
import { CLI, startServer } from "../support/cli.ts";
import { KEYS } from "../support/dashboard.ts";
import { expect, html, test } from "./fixtures.ts";

const EDITOR = "waxwing-editor >>>";

test("the editor opens from the dashboard, changes the page and saves", async ({ visitor, site }) => {
  // The editor may only save a test that visitors do not see yet.
  const project = {
    agents: [agent([], { _ipe_url: `${site.url}/` }, { choices: EVEN, tags: ["c-wa", "c-qa"] })],
  };
  const dir = writeProject(project);
  const server = await startServer([CLI, "serve", dir, "--port", "0"], KEYS);
  try {
    writeProject({ ...project, endpoint: `${server.url}/events` }, dir);
    await expect.poll(() => server.output).toContain("Rebuilt");
    site.routes["*"] = html(
      '<p><a id="more" href="/more">More</a></p><p><b id="sale">Sale</b></p><dialog><p id="price"><s>$20</s> now<br>$18</p></dialog>',
      `<script src="${server.url}/waxwing.js"></script>`,
    );

    await visitor.visit(`${server.url}/#/agents/a-test`);
    await visitor.fill("input[type=password]", KEYS.WAXWING_ADMIN_KEY);
    await visitor.click("button", "Sign in");
    await visitor.followNewTab(() => visitor.click("button", "Open the visual editor"));
    // The button says so once the dashboard has answered.
    await visitor.expectText(`${EDITOR} aside`).toContain("Saved");

    await visitor.click("#more");
    await visitor.click(`${EDITOR} button`, "Edit text");
    await visitor.click(`${EDITOR} [aria-label=Bold]`);
    await visitor.click(`${EDITOR} button`, "Done");
    await visitor.expect("document.querySelector('#more b')?.textContent").toBe("More");
    await visitor.click("#sale");
    await visitor.click(`${EDITOR} button`, "Hide");
    await visitor.expect("document.querySelector('#sale').checkVisibility()").toBe(false);
    await visitor.evaluate("document.querySelector('dialog').showModal()");
    await visitor.expect("!!document.querySelector('dialog > waxwing-editor')").toBe(true);
    await visitor.click("#price");
    await visitor.click(`${EDITOR} button`, "Edit text");
    await visitor.expectText(`${EDITOR} .in-place`).toBe("$20 now$18");
    // Each engine leaves other tags behind when all is typed over.
    await visitor.evaluate("document.execCommand('insertText', false, 'Was $20 but less')");
    await visitor.click(`${EDITOR} button`, "Done");
    await visitor.expect("document.querySelector('#price').innerText").toBe("Was $20 but less");
    await visitor.click(`${EDITOR} button`, "Save");

    const saved = () => JSON.parse(readFileSync(join(dir, "agents/000.json"), "utf8"));
    await expect
      .poll(() => saved().diagram.items[0].items[0].items[0].actions.B)
      .toMatchObject([
        { module: "wa-edit-text", selector: "#more", edits: [{ find: "More", html: "<b>More</b>" }] },
        { module: "wa-hide", selector: "#sale" },
        { module: "wa-edit-text", selector: "#price" },
      ]);
  } finally {
    await server.stop("SIGKILL");
  }
});
