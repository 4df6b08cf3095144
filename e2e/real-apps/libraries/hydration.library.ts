// The runtime knows none of these libraries. Each hydrates in its own way.
import { agent } from "../../../test/projects.ts";
import { expect, quiet, test } from "../../support/fixtures.ts";
import { CHANGES, expectCleanHydration, holdBundle } from "../../support/hydration.ts";
import { buildPage } from "./build.ts";

const LIBRARIES = { Svelte: "svelte.js", Preact: "preact.jsx", Solid: "solid.jsx", Lit: "lit.js" };

const BEFORE_HANDLER = [
  { module: "wa-insert", selector: "button", html: "<p>New</p>", position: "before" },
  "Headline|Count 1|Plain|Twice 2|Big sale|New",
];

for (const [library, file] of Object.entries(LIBRARIES)) {
  for (const [name, [actions, expected]] of Object.entries({
    ...CHANGES,
    "an insert before an element with a handler": BEFORE_HANDLER,
  })) {
    test(`${library} hydrates under ${name}`, async ({ page, site, pageErrors }) => {
      page.on(
        "console",
        (message) => /error|warning/.test(message.type()) && pageErrors.push(message.text()),
      );
      const { html, code } = await buildPage(file);
      await site.publish(
        { agents: [agent(actions)] },
        `<div id="root">${html}</div><script async src="/app.js"></script>`,
      );
      await expectCleanHydration(page, site, holdBundle(site, code), expected);
      await quiet();
      expect(site.errors).toEqual([]);
    });
  }
}
