import type { Project } from "../project/project.ts";
import type { Code } from "./emit.ts";
import type { Program } from "./program.ts";

/** Functions that connect the script to the site's other tools. They run before the agents first decide. */
export function compileIntegrations(_program: Program, _project: Project): Code[] {
  return [];
}
