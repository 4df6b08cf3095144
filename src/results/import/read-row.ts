import { dayFormatter } from "../../base/time.ts";
import { cleanCode, IDENTIFIER } from "../../core/identifiers.ts";
import type { Project } from "../../project/project.ts";
import type { ReadingOptions } from "../../project/schema/sources.ts";
import { type SplitHistory, UNKNOWN_SET } from "../stats/splits.ts";
import { AMOUNT_PROBLEMS, POLICY } from "../store/events.ts";
import {
  type DailyKey,
  type DailyRow,
  GOAL_NOTES,
  headcount,
  METRIC,
  noteMetric,
  OVERLAPPING,
  type Sums,
  uncountedMetric,
} from "../store/sums.ts";
import { CellError } from "./cell-error.ts";
import type { Columns, GoalColumns } from "./columns.ts";
import { dateReader } from "./dates.ts";
import { numberReader } from "./numbers.ts";
import { findImpossible } from "./plausible.ts";
import { NOT_COUNTED, readCode, readMark, readPolicy, readSplit, traitReader } from "./row-key.ts";
import type { Row, Table } from "./table.ts";

/** How databases and analytics tools write an empty cell. */
const NOTHING = /^(|null|\\n|\(none\))$/i;
const TOTALS_LABEL = /^(grand )?totals?:?$/i;

type Metric = Sums & { metric: string };

/** Empty for a column that the file does not have. */
function textAt({ cells }: Row, column: number | undefined): string {
  const text = column === undefined ? "" : (cells[column] ?? "");
  return NOTHING.test(text) ? "" : text;
}

/** Reads a cell's text with `read`, and gives any `CellError` its column. */
function readCell<Value>(row: Row, column: number | undefined, read: (text: string) => Value): Value {
  try {
    return read(textAt(row, column));
  } catch (error) {
    if (error instanceof CellError && column !== undefined) error.column = column;
    throw error;
  }
}

/** Makes the reader of the cells that say whose counts a row holds. It refuses a row that it has seen before. */
function keyReader(
  project: Project,
  history: SplitHistory,
  { rows }: Table,
  columns: Columns,
  options: ReadingOptions,
) {
  const { timezone } = project.settings;
  const dates = new Set<string>();
  for (const row of rows) dates.add(textAt(row, columns.date));
  const readDate = dateReader([...dates], timezone, options.dateOrder);
  const readTraits = traitReader(project);
  const dayOf = dayFormatter(timezone);
  const linesSeen = new Map<string, number>();

  /** A row is for one trait, given as a group and a value, or for visitors with just the traits that it lists. */
  function traitsOf(row: Row): string {
    const group = textAt(row, columns.trait_group);
    const value = textAt(row, columns.trait_value);
    if (!group && !value)
      return readCell(row, columns.traits, (list) => readTraits(list.split(/[\s,]+/).filter(Boolean)));
    const columnToBlame = IDENTIFIER.test(cleanCode(group)) ? columns.trait_value : columns.trait_group;
    return OVERLAPPING + readCell(row, columnToBlame, () => readTraits([`${group}:${value}`]));
  }

  return (row: Row): Omit<DailyKey, "dataset" | "metric"> => {
    const day = readCell(row, columns.date, readDate);
    const agent = readCell(row, columns.agent, (text) => readCode(text, project.agents, "agent"));
    const choice = readCell(row, columns.variation, (text) =>
      readCode(text, agent.choices, "variation"),
    ).code;
    const policy = readCell(row, columns.policy, readPolicy);
    const traits = traitsOf(row);
    const weights = textAt(row, columns.weights);
    let split = "";
    if (readCell(row, columns.unknown_set, readMark)) split = UNKNOWN_SET;
    else if (weights) split = readCell(row, columns.weights, readSplit);
    else if (policy === POLICY.random) split = history.on(agent.code, day, dayOf);

    // Rows for different hours of a day add up, so dates are compared as written. The same row twice is a
    // mistake in a query.
    const identity = [
      textAt(row, columns.date),
      agent.code,
      choice,
      textAt(row, columns.policy),
      traits,
      split,
      weights,
    ].join(" ");
    if (linesSeen.has(identity))
      throw new CellError(
        `This date, agent and variation are already on line ${linesSeen.get(identity)}.`,
        columns.date,
      );
    linesSeen.set(identity, row.line);
    return { agent: agent.code, day, choice, policy, split, traits };
  };
}

/** The columns of visitors and goals, which every row must reach. */
const numericColumns = ({ sels, goals }: Columns) => [
  sels,
  ...goals.flatMap(({ goal, ...own }) => Object.values(own)),
];

/** Makes the reader of the cells that hold a row's counts. */
function metricsReader({ rows, delimiter }: Table, columns: Columns, options: ReadingOptions) {
  const numeric = numericColumns(columns);
  const withDecimals = columns.goals.flatMap(({ value, valueSquares }) => [value, valueSquares]);
  function* numberCells() {
    for (const row of rows)
      for (const column of numeric)
        yield { text: textAt(row, column), isWhole: !withDecimals.includes(column) };
  }
  const readNumber = numberReader(numberCells(), delimiter, options.decimal);

  const numberAt = (row: Row, column: number | undefined) =>
    readCell(row, column, (text) => {
      if (!text) return undefined;
      const isWhole = !withDecimals.includes(column);
      const value = readNumber({ text, isWhole });
      if (isWhole && value < 0) throw new CellError("A count cannot be negative.");
      return value;
    });

  /** What a file leaves out is filled in as for a goal that is worth 1 and that nobody repeats. */
  function readGoal(row: Row, sels: number, own: GoalColumns): Metric[] {
    const count = numberAt(row, own.count) ?? 0;
    const countSquares = numberAt(row, own.countSquares) ?? count;
    const value = numberAt(row, own.value) ?? count;
    const valueSquares = numberAt(row, own.valueSquares) ?? (value === count ? countSquares : 0);
    const isOnceEach = countSquares === count && count <= sels;
    const reached = numberAt(row, own.visitors) ?? (isOnceEach ? count : undefined);
    const sums = { visitors: reached ?? 0, count, countSquares, value, valueSquares };
    const impossible = findImpossible(sums, sels, reached, own.goal);
    if (impossible) throw new CellError(impossible.cause, own[impossible.sum] ?? own.count);
    if (count === 0) return [];
    const metrics = [{ metric: own.goal.code, ...sums }];
    if (reached === undefined) metrics.push({ metric: uncountedMetric(own.goal.code), ...headcount(1) });
    return metrics;
  }

  const readNotes = (row: Row, own: GoalColumns): Metric[] =>
    GOAL_NOTES.flatMap((note) => {
      const count = numberAt(row, own[note]);
      if (!count) return [];
      const isOfConversions = AMOUNT_PROBLEMS.some((problem) => problem === note);
      if (isOfConversions && count > (numberAt(row, own.count) ?? 0))
        throw new CellError("There are more goals without an amount than goals.", own[note]);
      return [{ metric: noteMetric(note, own.goal.code), ...headcount(count) }];
    });

  return (row: Row): Metric[] => {
    const sels = numberAt(row, columns.sels);
    if (sels === undefined) throw new CellError("The number of visitors is missing.", columns.sels);
    const metrics: Metric[] = [
      { metric: METRIC.visitors, ...headcount(sels) },
      ...columns.goals.flatMap((goal) => readGoal(row, sels, goal)),
      ...columns.goals.flatMap((goal) => readNotes(row, goal)),
    ];
    for (const name of ["mixed", "errors"] as const) {
      const visitors = numberAt(row, columns[name]);
      if (visitors) metrics.push({ metric: METRIC[name], ...headcount(visitors) });
    }
    return metrics;
  };
}

/** Makes the function that turns one row of a table into aggregates: none if it is skipped. It throws `CellError`s. */
export function rowReader(
  project: Project,
  history: SplitHistory,
  table: Table,
  columns: Columns,
  options: ReadingOptions & { dataset: string },
) {
  const readMetrics = metricsReader(table, columns, options);
  const readKey = keyReader(project, history, table, columns, options);
  const width = table.header.cells.length;
  const lastNumericColumn = Math.max(...numericColumns(columns).map((column) => column ?? 0));

  return (row: Row): DailyRow[] => {
    const { cells } = row;
    const isTotals = !textAt(row, columns.variation) && TOTALS_LABEL.test(cells.find(Boolean) ?? "");
    if (isTotals) return [];
    if (cells.slice(width).some(Boolean))
      throw new CellError(
        "This row has more cells than the header. Put a number with a comma in quotes.",
        width,
      );
    if (cells.length <= lastNumericColumn)
      throw new CellError("This row has fewer cells than the header.", cells.length);
    const key = readKey(row);
    const metrics = readMetrics(row);
    if (key.policy === NOT_COUNTED) return [];
    return metrics.map((metric) => ({ dataset: options.dataset, ...key, ...metric }));
  };
}
