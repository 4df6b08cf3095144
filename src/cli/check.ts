import { existsSync } from "node:fs";
import { join } from "node:path";
import { counted } from "../base/format.ts";
import { compile } from "../compile/compile.ts";
import { checkUploadsFolder } from "../project/checks/uploads.ts";
import { SETTINGS_FILE } from "../project/load.ts";
import { formatProblem, ProjectError } from "../project/problems.ts";
import type { Project } from "../project/project.ts";
import { writeSchemas } from "../project/scaffold.ts";
import { type CheckOptions, loadAndWarn } from "./load-and-warn.ts";

function summaryOf({ agents, flags, settings }: Project) {
  const agentsInFiles = agents.filter(({ flag }) => !flag);
  const kinds = [counted(agentsInFiles.length, "agent")];
  if (flags.length) kinds.push(counted(flags.length, "flag"));
  const summary = `No mistakes in ${kinds.join(", ")} and ${counted(settings.goals.length, "goal")}.`;
  const testCount = [...agents, ...flags].reduce((sum, { tests }) => sum + tests.length, 0);
  return testCount ? `${summary} ${counted(testCount, "test")} passed.` : summary;
}

export async function check(dir: string, options: CheckOptions) {
  // Keeps editors' completion in step with this release. A read-only folder can still be checked.
  if (existsSync(join(dir, SETTINGS_FILE))) await writeSchemas(dir).catch(() => {});
  const project = await loadAndWarn(dir, options, { revisions: true });
  const unfit = await checkUploadsFolder(project.dir);
  if (unfit.some(({ warning }) => !warning)) throw new ProjectError(unfit);
  for (const warning of unfit) console.error(formatProblem(warning));
  await compile(project, { quick: true });
  console.log(summaryOf(project));
}
