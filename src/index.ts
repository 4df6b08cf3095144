export { type Build, type CompileOptions, compile, type Sizes } from "./compile/compile.ts";
export { loadProject } from "./project/load.ts";
export { type Problem, ProjectError } from "./project/problems.ts";
export type { Agent, Project } from "./project/project.ts";
export { jsonSchemas } from "./project/schema/json-schema.ts";
