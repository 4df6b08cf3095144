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
export { type Build, type CompileOptions, compile, type Sizes } from "./compile/compile.ts";
export { type MatchOptions, matches } from "./core/conditions/matches.ts";
export type { Experiment, ExperimentResult, FlagResult } from "./core/flags/types.ts";
export { CommandError } from "./core/runtime/commands.ts";
export { loadProject } from "./project/load.ts";
export { type Problem, ProjectError } from "./project/problems.ts";
export type { Agent, Project } from "./project/project.ts";
export { jsonSchemas } from "./project/schema/json-schema.ts";
export { signUrl } from "./results/export/signed-url.ts";
export { type Plan, type PlanInput, planSampleSize } from "./results/stats/planner.ts";
