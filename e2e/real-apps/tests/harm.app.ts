// A script's own edits are not shielded from hydration, so what they break must reach the report.
import { agent, script } from "../../../test/projects.ts";
import { expect, test } from "../support/fixtures.ts";
import { visit } from "../support/visit.ts";

const REMOVE_PARAGRAPHS = script(
  "for (const paragraph of element.querySelectorAll('p')) paragraph.remove();",
  { selector: "#home" },
);

/** How each production build shows that hydration failed. */
const COMPLAINTS = {
  // An `error` event on the window.
  next: /Minified React error #418/,
  // console.error
  nuxt: /Hydration completed but contains mismatches/,
  // console.warn
  sveltekit: /Failed to hydrate|hydration_mismatch/,
  // Angular checks nothing in production. It trips over the missing node, and passes that to console.error.
  angular: /TypeError: Cannot read properties of null/,
};

for (const delayMs of [0, 3000])
  test(`a script that breaks hydration is an error of its variation, with bundles ${delayMs} ms late`, async ({
    page,
    site,
    appName,
    complaints,
  }) => {
    await site.publish({ agents: [agent(REMOVE_PARAGRAPHS)] });
    await visit(page, site, { delayMs });
    await expect.poll(() => complaints.join("\n")).toMatch(COMPLAINTS[appName]);
    complaints.length = 0;
    await expect
      .poll(() => site.events.filter((event) => event.err))
      .toContainEqual(
        expect.objectContaining({ a: "a-test", c: "B", err: expect.stringMatching(/hydrat/i) }),
      );
  });
