import murmur from "murmurhash3js-revisited";
import { EVEN, writeProject } from "../../../test/projects.ts";
import { report, startServe, waxwing } from "../../support/cli.ts";
import { collectComplaints, expect, test } from "../support/fixtures.ts";
import { expectOriginal, expectVariation, homeProject } from "../support/home-variation.ts";
import { hydrated, visit } from "../support/visit.ts";

/** Worked out from the library alone, as the docs describe it. */
const choiceOf = (vid) =>
  murmur.x86.hash32(new TextEncoder().encode(`${vid}a-test`), 1) < 2 ** 31 ? "A" : "B";

const IDS = Array.from({ length: 30 }, (_, index) => `visitor-${index}`);

/** The four numbers differ where they could be mixed up. */
const EXPECTED = { A: { visitors: 2, clicked: 1 }, B: { visitors: 4, clicked: 3 } };

test("visitors go from the pasted tag to exact counts in the report", { tag: ["@next", "@nuxt"] }, async ({
  browser,
  site,
  complaints,
}) => {
  test.slow();
  const project = homeProject(EVEN);
  const dir = writeProject(project);
  const server = await startServe(dir);
  const contexts = [];
  try {
    // The collector is on another origin, whose port is known only now.
    writeProject({ ...project, endpoint: `${server.url}/events` }, dir);
    await expect.poll(() => server.output).toContain("Rebuilt");
    site.tagSrc = /<script src="(.*?)"/.exec(server.output)[1];

    for (const [choice, expectHome, offer] of [
      ["A", expectOriginal, "#plans"],
      ["B", expectVariation, "#sale"],
    ]) {
      const { visitors, clicked } = EXPECTED[choice];
      for (const [index, vid] of IDS.filter((id) => choiceOf(id) === choice)
        .slice(0, visitors)
        .entries()) {
        const context = await browser.newContext();
        contexts.push(context);
        collectComplaints(context, complaints);
        await context.addCookies([{ name: "waxwing_id", value: vid, url: site.url }]);
        const page = await context.newPage();
        await visit(page, site, { delayMs: index % 2 ? 600 : 0 });
        await expectHome(page);
        if (index === 0) {
          await page.reload();
          await hydrated(page);
          await expectHome(page);
        }
        if (index < clicked) {
          await page.click("#offer");
          await expect(page.locator(offer)).toBeVisible();
        }
      }
    }

    const counted = async () => {
      const { A, B } = (await report(dir))["a-test"].choices;
      const summary = ({ visitors, goals }) => ({ visitors, clicked: goals["g-offer"].count });
      return { A: summary(A), B: summary(B) };
    };
    await expect.poll(counted).toEqual(EXPECTED);
    const { stdout } = await waxwing("report", dir);
    expect(stdout).toMatch(/A +2 +1 [\s\S]*B +4 +3 /);
    expect(stdout).not.toMatch(/error/i);
  } finally {
    for (const context of contexts) await context.close();
    expect(await server.stop()).toBe(0);
  }
});
