import { expect, test } from "vitest";
import { agent, setText, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../load.ts";

const tested = (fields) => agent(setText("h1", "B"), {}, fields);
const TWINS = [tested({ code: "a-x" }), tested({ code: "a_x" })];
const TWIN_CHOICES = ["A", "B", "C-1", "C_1"].map((code) => ({ code }));

test.each([
  [{ consentPlatform: "tcf", consent: "not-required" }, 'with a "consentPlatform", consent is required'],
  [{ analytics: ["ga4", { name: "GA4" }] }, '"ga4" is listed more than once'],
  [{ analytics: ["ga4"], agents: TWINS }, 'cannot tell "a_x" from "a-x"'],
  [{ analytics: ["ga4"], agents: [tested({ choices: TWIN_CHOICES })] }, 'cannot tell "C_1" from "C-1"'],
  [{ agents: [tested({ condsAt: "entry" })] }, '"condsAt" has no effect'],
])("a setting that does nothing or conflicts is warned of: case %#", async (project, message) => {
  const { warnings } = await loadProject(writeProject(project));
  expect(warnings).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test("settings that agree give no warning", async () => {
  const entering = tested({ condsAt: "entry", conds: [["${v.device}", "is", "mobile"]] });
  const project = { consentPlatform: "tcf", analytics: ["segment"], agents: [...TWINS, entering] };
  expect((await loadProject(writeProject(project))).warnings).toEqual([]);
});
