import { byPlace, type Problem, ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import type { ReadingOptions } from "../../project/schema/sources.ts";
import type { SplitHistory } from "../stats/splits.ts";
import { type DailyRow, DailySums, METRIC, OVERLAPPING } from "../store/sums.ts";
import { Ambiguity, CellError } from "./cell-error.ts";
import { type Findings, findColumns } from "./columns.ts";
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

/** Where a day has only rows by trait, its total is that of the group that covers the most visitors. */
function impliedTotals(rows: DailyRow[]): DailyRow[] {
  const keyOf = ({ agent, day, choice, policy }: DailyRow) => `${agent} ${day} ${choice} ${policy}`;
  const groupOf = (row: DailyRow) => `${keyOf(row)} ${row.traits.split(":")[0]}`;
  const whole = new Set(rows.filter(({ traits }) => !traits.startsWith(OVERLAPPING)).map(keyOf));
  const partial = rows.filter((row) => !whole.has(keyOf(row)));
  const sizes = new Map<string, number>();
  const largest = new Map<string, string>();
  for (const row of partial.filter(({ metric }) => metric === METRIC.visitors)) {
    const size = (sizes.get(groupOf(row)) ?? 0) + row.visitors;
    const largestSize = sizes.get(largest.get(keyOf(row)) ?? "") ?? 0;
    if (size >= largestSize) largest.set(keyOf(row), groupOf(row));
    sizes.set(groupOf(row), size);
  }
  return partial
    .filter((row) => largest.get(keyOf(row)) === groupOf(row))
    .map((row) => ({ ...row, traits: "" }));
}

/** Turns a file of first-party counts into aggregates. Throws a `ProjectError` with the place of each bad cell. */
export function readCounts(project: Project, history: SplitHistory, file: CountsFile) {
  const table = readTable(file.bytes, file.name);
  const { header, rows } = table;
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
  if (!rows.length) findings.complain(header.line, 0, "There are no rows under the header.");
  if (problems.length) throw new ProjectError(problems.slice(0, MAX_PROBLEMS));

  const readRow = rowReader(project, history, table, columns, file);
  const sums = new DailySums();
  let skipped = 0;
  for (const row of rows) {
    try {
      const found = readRow(row);
      sums.add(found);
      if (!found.length) skipped++;
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      if (error instanceof Unknown && file.skipUnknown) {
        skipped++;
        continue;
      }
      const heading = header.cells[error.column] ?? error.column + 1;
      findings.complain(row.line, error.column, `Line ${row.line}, column "${heading}": ${error.message}`);
      if (error instanceof Ambiguity || problems.length >= MAX_PROBLEMS) break;
    }
  }
  if (problems.length) throw new ProjectError(problems.sort(byPlace));
  sums.add(impliedTotals(sums.rows));
  return { rows: sums.rows, read: rows.length - skipped, skipped, warnings };
}
