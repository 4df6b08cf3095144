import { expect, test } from "vitest";
import { agent, setText, writeProject } from "../../test/projects.ts";
import { compile } from "./compile.ts";

/** For each integration, some text that only its code has. */
const PLATFORMS = {
  google: "google_tag_data",
  tcf: "__tcfapi",
  onetrust: "OneTrustGroupsUpdated",
  cookiebot: "CookiebotOnAccept",
  shopify: "visitorConsentCollected",
};
const TOOLS = {
  ga4: "experience_impression",
  segment: "experiment_id",
  mixpanel: "$experiment_started",
  matomo: "abtesting",
  plausible: "interactive",
};

const named = (code, name, fields = {}) => agent(setText("h1", "B"), {}, { code, name, ...fields });
const build = (settings) => compile(writeProject({ agents: [named("a-test", "Public name")], ...settings }));

const integrationsIn = (script) =>
  Object.entries({ ...PLATFORMS, ...TOOLS }).flatMap(([name, mark]) => (script.includes(mark) ? name : []));

test("a project that names no integration has no byte of one", async () => {
  const { script } = await build({});
  expect(integrationsIn(script)).toEqual([]);
  expect(script).not.toContain("Public name");
  expect((await build({ analytics: [] })).script).toBe(script);
});

test.each([
  ["google", "ga4", 1500],
  ["tcf", "segment", 800],
  ["onetrust", "mixpanel", 800],
  ["cookiebot", "matomo", 600],
  ["shopify", "plausible", 800],
])("%s and %s bring no other integration, and at most %i bytes", async (platform, tool, budget) => {
  const plain = await build({ consent: "required" });
  const { script, sizes } = await build({ consentPlatform: platform, analytics: [tool] });
  expect(integrationsIn(script)).toEqual([platform, tool]);
  expect(sizes.gzip - plain.sizes.gzip).toBeLessThanOrEqual(budget);
});

test("the public script has the names of live agents only", async () => {
  const agents = [
    named("a-live", "Live name"),
    named("a-draft", "Draft name", { tags: ["c-wa", "c-qa"] }),
    named("a-stopped", "Stopped name", { status: "stopped" }),
  ];
  const { script } = await build({ agents, analytics: ["segment"] });
  expect(script.match(/\w+ name/g)).toEqual(["Live name"]);
});
