import { agent } from "../../test/projects.ts";
import { bundle, CHANGES, holdBundle, renderOnServer } from "../support/hydration.ts";
import { expect, html, test } from "./fixtures.ts";

const ACTIONS = ["set-text", "set-text over elements", "insert", "move"].flatMap((name) => CHANGES[name][0]);
const LINES = `[...document.querySelectorAll("h1, h2, p")].map((element) => element.innerText.trim()).join("|")`;

for (const [framework, file, when, isReady] of [
  ["React", "hydrated-react.jsx", "soon", "true"],
  // Each engine must tell the script of the bundle before it runs that.
  ["Vue", "hydrated-vue.js", "after the page has settled", '!Object.hasOwn(document, "querySelector")'],
]) {
  test(`${framework} hydrates cleanly when its bundle comes ${when}`, async ({ visitor, site }) => {
    await site.publish({ agents: [agent(ACTIONS)] });
    site.routes["/"] = html(
      `<div id="root">${renderOnServer(file)}</div><script>console.error = (message) => reportError(message); onload = () => import("/app.js")</script>`,
    );
    const release = holdBundle(site, bundle(file, { mode: "production" }));
    await visitor.visit(site.url);
    await visitor.expect(LINES).toBe("Twice 0|Variation|New|Count 0|Plain|Shared");
    await expect.poll(() => visitor.evaluate(isReady), { timeout: 30_000 }).toBe(true);
    release();
    await visitor.expect("window.hydrated").toBe(true);
    await visitor.click("button");
    await visitor.expect(LINES).toBe("Twice 2|Variation|New|Count 1|Plain|Shared");
    expect(site.errors).toEqual([]);
  });
}
