import { Validator } from "@cfworker/json-schema";
import { expect, test } from "vitest";
import { writeProject } from "../../../test/projects.ts";
import { loadProject } from "../load.ts";
import { jsonSchemas } from "./json-schema.ts";

test("a name alone stands for the tool with its usual options", async () => {
  const { settings } = await loadProject(
    writeProject({ consentPlatform: " OneTrust", analytics: ["matomo", { name: "segment", global: "seg" }] }),
  );
  expect(settings.consentPlatform).toEqual({ name: "onetrust", group: "C0002" });
  expect(settings.analytics).toEqual([
    { name: "matomo", global: "_paq" },
    { name: "segment", global: "seg" },
  ]);
});

test.each([
  [{ consentPlatform: "cookiebott" }, 'Did you mean "cookiebot"?'],
  [{ consentPlatform: true }, 'Expected the name of a consent platform, or an object with "name"'],
  [{ consentPlatform: null }, "Expected the name of a consent platform"],
  [{ consentPlatform: { group: "C0002" } }, "Known: google, tcf, onetrust, cookiebot, shopify."],
  [{ consentPlatform: { name: "tcf", purpose: [1] } }, 'Unknown key "purpose". Did you mean "purposes"?'],
  [{ consentPlatform: { name: "tcf", purposes: [] } }, '"purposes" must have at least 1'],
  [{ consentPlatform: { name: "cookiebot", category: "statistic" } }, 'Did you mean "statistics"?'],
  [{ analytics: "ga4" }, '"analytics" must be a list'],
  [{ analytics: ["amplitude"] }, '"amplitude" is not an analytics tool that Waxwing knows. Known: ga4,'],
])("%j is refused, and the message says why", async (settings, message) => {
  await expect(loadProject(writeProject(settings))).rejects.toThrow(message);
});

test("a text editor accepts both forms, and no other name", () => {
  const validator = new Validator(jsonSchemas()["waxwing.schema.json"], "7");
  const isValid = (settings) => validator.validate({ endpoint: "/events", ...settings }).valid;
  expect(isValid({ consentPlatform: "tcf", analytics: ["ga4", { name: "segment" }] })).toBe(true);
  expect(isValid({ consentPlatform: { name: "tcf", purposes: [1] } })).toBe(true);
  expect(isValid({ consentPlatform: "other" })).toBe(false);
});
