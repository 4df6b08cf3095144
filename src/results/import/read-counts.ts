import { dayFormatter } from "../../base/time.ts";
import { cleanCode, IDENTIFIER } from "../../core/identifiers.ts";
import { byPlace, type Problem, ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import type { ReadingOptions } from "../../project/schema/sources.ts";
import type { SplitHistory } from "../stats/splits.ts";
import {
  type DailyKey,
  type DailyRow,
  DailySums,
  headcount,
  METRIC,
  OVERLAPPING,
  type Sums,
  uncountedMetric,
} from "../store/sums.ts";
import { Ambiguity, CellError } from "./cell-error.ts";
import { type Complain, findColumns, type GoalColumns } from "./columns.ts";
import { dateReader } from "./dates.ts";
import { numberReader } from "./numbers.ts";
import { findImpossible } from "./plausible.ts";
import { readCode, readPolicy, readSplit, traitReader, Unknown } from "./row-key.ts";
import { type Row, readTable } from "./table.ts";

const MAX_PROBLEMS = 50;
const NOTHING = /^(|null|\\n|\(none\))$/i;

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
    if (size >= (sizes.get(largest.get(keyOf(row)) ?? "") ?? 0)) largest.set(keyOf(row), groupOf(row));
    sizes.set(groupOf(row), size);
  }
  return partial
    .filter((row) => largest.get(keyOf(row)) === groupOf(row))
    .map((row) => ({ ...row, traits: "" }));
}

/** Turns a file of first-party counts into aggregates. Throws a `ProjectError` with the place of each bad cell. */
export function readCounts(project: Project, history: SplitHistory, file: CountsFile) {
  const { header, rows, delimiter } = readTable(file.bytes, file.name);
  const problems: Problem[] = [];
  const warnings: Problem[] = [];
  const complain: Complain = (line, index, message, warning) =>
    (warning ? warnings : problems).push({
      file: file.name,
      line,
      column: index + 1,
      message: message.replace(/\p{Cc}+/gu, " "),
      ...(warning && { warning }),
    });
  const columns = findColumns(header, project.settings.goals, complain, file.skipUnknown);
  if (!rows.length) complain(header.line, 0, "There are no rows under the header.");
  if (problems.length) throw new ProjectError(problems.slice(0, MAX_PROBLEMS));

  const textAt = ({ cells }: Row, index = -1) =>
    NOTHING.test(cells[index] ?? "") ? "" : (cells[index] as string);
  const decimals = columns.goals.flatMap(({ value, valueSquares }) => [value, valueSquares]);
  const numeric = [columns.sels, ...columns.goals.flatMap(({ goal, ...indexes }) => Object.values(indexes))];
  function* numberCells() {
    for (const row of rows)
      for (const index of numeric) yield { text: textAt(row, index), isWhole: !decimals.includes(index) };
  }
  const readNumber = numberReader(numberCells(), delimiter, file.decimal);
  const readDate = dateReader(
    rows.map((row) => textAt(row, columns.date)),
    project.settings.timezone,
    file.dateOrder,
  );
  const readTraits = traitReader(project);
  const dayOf = dayFormatter(project.settings.timezone);
  const lines = new Map<string, number>();
  let column = 0;
  /** Reads a cell, and remembers its column for any error. */
  const at = (row: Row, index: number | undefined) => {
    column = index ?? column;
    return textAt(row, index);
  };

  function numberAt(row: Row, index: number | undefined): number | undefined {
    const text = at(row, index);
    const isWhole = !decimals.includes(index);
    const value = text ? readNumber({ text, isWhole }) : undefined;
    if (isWhole && value && value < 0) throw new CellError("A count cannot be negative.");
    return value;
  }

  function readKey(row: Row): Omit<DailyKey, "metric"> {
    const day = readDate(at(row, columns.date));
    const agent = readCode(at(row, columns.agent), project.agents, "agent");
    const choice = readCode(at(row, columns.variation), agent.choices, "variation").code;
    const policy = readPolicy(at(row, columns.policy));
    const single = [textAt(row, columns.trait_group), at(row, columns.trait_value)];
    if (!IDENTIFIER.test(cleanCode(single[0] as string))) at(row, columns.trait_group);
    const traits = single.some(Boolean)
      ? OVERLAPPING + readTraits([single.join(":")])
      : readTraits(
          at(row, columns.traits)
            .split(/[\s,]+/)
            .filter(Boolean),
        );
    const weights = at(row, columns.weights);
    const split = weights ? readSplit(weights) : policy === "r" ? history.on(agent.code, day, dayOf) : "";
    // Rows for different hours of a day add up. The same row twice is a mistake in a query.
    const identity = [
      at(row, columns.date),
      agent.code,
      choice,
      textAt(row, columns.policy),
      traits,
      weights,
    ].join(" ");
    if (lines.has(identity))
      throw new CellError(`This date, agent and variation are already on line ${lines.get(identity)}.`);
    lines.set(identity, row.line);
    return { dataset: file.dataset, agent: agent.code, day, choice, policy, split, traits };
  }

  function readGoal(row: Row, sels: number, indexes: GoalColumns): [string, Sums][] {
    const count = numberAt(row, indexes.count) ?? 0;
    const countSquares = numberAt(row, indexes.countSquares) ?? count;
    const given = numberAt(row, indexes.value);
    const value = given ?? count;
    const valueSquares = numberAt(row, indexes.valueSquares) ?? (value === count ? countSquares : 0);
    const reached =
      numberAt(row, indexes.visitors) ?? (countSquares === count && count <= sels ? count : undefined);
    const sums = { visitors: reached ?? 0, count, countSquares, value, valueSquares };
    const [sum, cause] = findImpossible(sums, sels, reached, indexes.goal) ?? [];
    column = (sum && indexes[sum]) ?? indexes.count;
    if (cause) throw new CellError(cause);
    const { code } = indexes.goal;
    return !count
      ? []
      : reached === undefined
        ? [
            [code, sums],
            [uncountedMetric(code), headcount(1)],
          ]
        : [[code, sums]];
  }

  function readRow(row: Row): DailyRow[] {
    if (!textAt(row, columns.variation) && /^(grand )?totals?:?$/i.test(row.cells.find(Boolean) ?? ""))
      return [];
    column = Math.min(row.cells.length, header.cells.length);
    if (row.cells.slice(header.cells.length).some(Boolean))
      throw new CellError("This row has more cells than the header. Put a number with a comma in quotes.");
    if (row.cells.length <= Math.max(...numeric.map((index) => index ?? 0)))
      throw new CellError("This row has fewer cells than the header.");
    const key = readKey(row);
    const sels = numberAt(row, columns.sels);
    if (sels === undefined) throw new CellError("The number of visitors is missing.");
    const metrics: [string, Sums][] = [
      [METRIC.visitors, headcount(sels)],
      ...columns.goals.flatMap((goal) => readGoal(row, sels, goal)),
    ];
    for (const name of ["mixed", "errors"] as const) {
      const visitors = numberAt(row, columns[name]);
      if (visitors) metrics.push([METRIC[name], headcount(visitors)]);
    }
    return key.policy ? metrics.map(([metric, sums]) => ({ ...key, metric, ...sums })) : [];
  }

  const sums = new DailySums();
  let skipped = 0;
  for (const row of rows) {
    try {
      const found = readRow(row);
      sums.add(found);
      if (!found.length) skipped++;
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      if (error instanceof Unknown && file.skipUnknown) skipped++;
      else
        complain(
          row.line,
          column,
          `Line ${row.line}, column "${header.cells[column] ?? column + 1}": ${error.message}`,
        );
      if (error instanceof Ambiguity || problems.length >= MAX_PROBLEMS) break;
    }
  }
  if (problems.length) throw new ProjectError(problems.sort(byPlace));
  sums.add(impliedTotals(sums.rows));
  return { rows: sums.rows, read: rows.length - skipped, skipped, warnings };
}
