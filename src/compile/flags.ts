import { mapConditions } from "../core/flags/map-conditions.ts";
import { toFlag } from "../project/flags.ts";
import { type Project, publicFlags } from "../project/project.ts";
import { compileConditions } from "./conditions.ts";
import { type Code, call } from "./emit.ts";
import type { Program } from "./program.ts";

/** The page's flag methods, or nothing for a project that has no use for them. */
export function compileFlags(program: Program, project: Project, execute?: Code): Code[] {
  const { inlineExperiments } = project.settings;
  const flags = publicFlags(project);
  if (!flags.length && !inlineExperiments) return [];
  program.features.add("flags").add("targeting").add("traits").add("inputs");
  const compiled = flags.map((flag) =>
    mapConditions(toFlag(flag, project.env), (conds) => compileConditions(program, conds)),
  );
  const inline =
    inlineExperiments === false ? [] : [program.import("snippet/api/inline-conditions", "compileInline")];
  return [call(program.import("snippet/api/flags", "flags"), compiled, execute, ...inline)];
}
