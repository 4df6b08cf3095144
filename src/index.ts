// Many programs import this file only for `createClient`, so the compiler and the loader load on first use.
import type { Build, CompileOptions } from "./compile/compile.ts";
import type { LoadOptions } from "./project/load.ts";
import type { Project } from "./project/project.ts";

export { type Client, type ClientOptions, createClient } from "./client/client.ts";
export type {
  Command,
  ExecResult,
  FlagVisitor,
  PageApi,
  Register,
  VisitorOptions,
} from "./client/registered.ts";
export type { StickyStore } from "./client/sticky-store.ts";
export type { Build, CompileOptions, Sizes } from "./compile/compile.ts";
export { type MatchOptions, matches } from "./core/conditions/matches.ts";
export type { Experiment, ExperimentResult, FlagResult } from "./core/flags/types.ts";
export { CommandError } from "./core/runtime/commands.ts";
export { type Problem, ProjectError } from "./project/problems.ts";
export type { Agent, Project } from "./project/project.ts";
export { jsonSchemas } from "./project/schema/shipped-schemas.ts";
export { signUrl } from "./results/export/signed-url.ts";
export { type Plan, type PlanInput, planSampleSize } from "./results/stats/design/planner.ts";

/**
 * Reads and checks a project's folder, and runs the tests in it. Throws a `ProjectError` that lists every mistake.
 *
 * @example
 * const project = await loadProject("./site");
 * console.log(project.agents.map((agent) => agent.code));
 */
export async function loadProject(folder?: string, options?: LoadOptions): Promise<Project> {
  const loader = await import("./project/load.ts");
  return loader.loadProject(folder, options);
}

/**
 * Compiles a project, or the project in a folder, to its script. Writes nothing.
 *
 * @example
 * const { script, sizes } = await compile(await loadProject("./site"));
 */
export async function compile(source: Project | string, options?: CompileOptions): Promise<Build> {
  const compiler = await import("./compile/compile.ts");
  return compiler.compile(source, options);
}
