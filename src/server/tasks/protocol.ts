import { UserError } from "../../base/user-error.ts";
import type { CompileOptions } from "../../compile/compile.ts";
import { type Problem, ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import { Unavailable } from "../http/failure.ts";
import type { Tasks } from "./tasks.ts";

export type Order =
  | { task: "compile"; project: Project; options?: CompileOptions }
  | { task: keyof Tasks; project: Project; url: string; input: unknown };

/** An error loses its class on the way between processes. */
interface Failure {
  message: string;
  problems?: Problem[];
  isUsers: boolean;
}

export type Outcome = { result: unknown } | { failure: Failure };

export const toFailure = (error: Error): Failure => ({
  message: error.message,
  problems: error instanceof ProjectError ? error.problems : undefined,
  isUsers: error instanceof UserError,
});

export function toError({ message, problems, isUsers }: Failure): Error {
  if (problems) return new ProjectError(problems);
  return isUsers ? new UserError(message) : new Unavailable(message);
}
