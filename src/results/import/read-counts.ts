import { byPlace, type Problem, ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import type { ReadingOptions } from "../../project/schema/sources.ts";
import type { SplitHistory } from "../stats/splits.ts";
import type { DailyRow } from "../store/sums.ts";
import { Ambiguity, CellError } from "./cell-error.ts";
import { type Findings, findColumns } from "./columns.ts";
import { impliedTotals } from "./implied-totals.ts";
import { rowReader } from "./read-row.ts";
import { Unknown } from "./row-key.ts";
import { readTable } from "./table.ts";

const MAX_PROBLEMS = 50;

export interface CountsFile extends ReadingOptions {
  bytes: Uint8Array;
  /** For messages. */
  name: string;
  dataset: string;
}

/**
 * Turns a file of first-party counts into aggregates. `rows` reads as it is gone through, and ends by throwing a
 * `ProjectError` with the place of each bad cell. `summary` is complete after that.
 */
export function readCounts(project: Project, history: SplitHistory, file: CountsFile) {
  const table = readTable(file.bytes, file.name);
  const { header } = table;
  const [firstRow] = table.rows;
  const problems: Problem[] = [];
  const warnings: Problem[] = [];
  const toProblem = (line: number, column: number, message: string) => ({
    file: file.name,
    line,
    column: column + 1,
    // A message quotes the file, whose control characters must not reach a terminal.
    message: message.replace(/\p{Cc}+/gu, " "),
  });
  const findings: Findings = {
    complain: (line, column, message) => problems.push(toProblem(line, column, message)),
    warn: (line, column, message) => warnings.push({ ...toProblem(line, column, message), warning: true }),
  };
  const columns = findColumns(header, project.settings.goals, findings, file.skipUnknown);
  if (!firstRow) findings.complain(header.line, 0, "There are no rows under the header.");
  if (problems.length) throw new ProjectError(problems.slice(0, MAX_PROBLEMS));

  const summary = { read: 0, skipped: 0, agents: new Set<string>(), days: new Set<string>(), warnings };

  function* readAll(): Generator<DailyRow> {
    const readRow = rowReader(project, history, table, columns, file);
    Object.assign(summary, { read: 0, skipped: 0 });
    for (const row of table.rows) {
      let found: DailyRow[] = [];
      try {
        found = readRow(row);
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        if (!(error instanceof Unknown && file.skipUnknown)) {
          const heading = header.cells[error.column] ?? error.column + 1;
          findings.complain(
            row.line,
            error.column,
            `Line ${row.line}, column "${heading}": ${error.message}`,
          );
          if (error instanceof Ambiguity || problems.length >= MAX_PROBLEMS) break;
        }
      }
      summary[found.length ? "read" : "skipped"]++;
      if (!problems.length) yield* found;
    }
    if (problems.length) throw new ProjectError(problems.sort(byPlace));
  }

  function* rows() {
    const implied = impliedTotals();
    for (const row of readAll()) {
      summary.agents.add(row.agent);
      summary.days.add(row.day);
      implied.notice(row);
      yield row;
    }
    yield* implied.rows(readAll);
  }
  return { rows: rows(), summary };
}
