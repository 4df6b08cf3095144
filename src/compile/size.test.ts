import { expect, test } from "vitest";
import { writeProject } from "../../test/projects.ts";
import {
  BUDGETS,
  BY_OLD_ADDRESS,
  BY_TEXT_AND_ORDER,
  EVERYTHING,
  withRareCases,
  withSelector,
  withSiteTools,
} from "../../test/size-projects.ts";
import { loadProject } from "../project/load.ts";
import { compile } from "./compile.ts";
import { writeEntry } from "./entry.ts";

test.each(BUDGETS)("%s stays under its ceiling", async (_, project, budget) => {
  expect((await compile(writeProject(project))).sizes.gzip).toBeLessThanOrEqual(budget);
});

test("the largest project does switch on every feature but flags, which have a budget of their own", async () => {
  const project = await loadProject(
    writeProject(
      withSelector(withSiteTools(withRareCases(EVERYTHING)), `${BY_TEXT_AND_ORDER} ${BY_OLD_ADDRESS}`),
    ),
  );
  const ext = { get: () => "ext.js" };
  const { constants } = writeEntry(project, project.agents, { extFiles: ext, qaFile: "qa.js" });
  expect(Object.keys(constants).filter((name) => constants[name] === "false")).toEqual([
    "WITH.flags",
    "WITH.qa",
  ]);
});
