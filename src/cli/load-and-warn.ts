import { type Baseline, checkHooks } from "../project/hooks/check.ts";
import { loadProject } from "../project/load.ts";
import { formatProblem } from "../project/problems.ts";

export interface CheckOptions extends Baseline {
  env?: string;
}

/** Loads a project, runs its hooks and prints every warning. `revisions` says whether `validateRevision` runs too. */
export async function loadAndWarn(dir: string, options: CheckOptions, { revisions }: { revisions: boolean }) {
  const project = await loadProject(dir, { env: options.env });
  const hookWarnings = await checkHooks(project, options, { revisions });
  for (const warning of [...project.warnings, ...hookWarnings]) console.error(formatProblem(warning));
  return project;
}
