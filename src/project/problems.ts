import { UserError } from "../base/user-error.ts";

export interface Place {
  /** Relative to the project's folder, with forward slashes. */
  file: string;
  line: number;
  column: number;
}

export interface Problem extends Place {
  message: string;
  /** The keys and indexes that lead to the value. */
  path?: (string | number)[];
  /** Warnings do not stop a build. */
  warning?: boolean;
}

export const formatProblem = ({ file, line, column, message, warning }: Problem) =>
  `${file}:${line}:${column}: ${warning ? "warning" : "error"}: ${message}`;

export function placeAt(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { file, line: lines.length, column: (lines.at(-1) as string).length + 1 };
}

export const byPlace = (a: Place, b: Place) =>
  a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;

/** Thrown for a project with mistakes. It carries all of them. */
export class ProjectError extends UserError {
  override name = "ProjectError";
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    const errors = problems.filter((problem) => !problem.warning).length;
    super(
      [...problems.map(formatProblem), `${errors} ${errors === 1 ? "mistake" : "mistakes"} found.`].join(
        "\n",
      ),
    );
    this.problems = problems;
  }
}
