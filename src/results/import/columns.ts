import { suggest } from "../../core/nearest.ts";
import type { Goal } from "../../project/schema/settings.ts";
import { GOAL_NOTES, type GoalNote } from "../store/sums.ts";
import { type Row, toHeading } from "./table.ts";

const NAMED = [
  "date",
  "agent",
  "variation",
  "sels",
  "policy",
  "trait_group",
  "trait_value",
  "traits",
  "weights",
  "unknown_set",
  "mixed",
  "errors",
] as const;

/** What follows a goal's code in a heading, by the sum that the column holds. */
export const GOAL_SUFFIXES = {
  count: "",
  countSquares: "_sumsq",
  value: "_val",
  valueSquares: "_val_sumsq",
  visitors: "_visitors",
} as const;

/** The same for the columns that count a goal's problems, and how often it was left out. */
export const NOTE_SUFFIXES: Record<GoalNote, string> = {
  missing: "_amount_missing",
  unreadable: "_amount_unreadable",
  noRate: "_amount_no_rate",
  limit: "_past_limit",
  range: "_out_of_range",
  window: "_past_window",
  capped: "_capped",
};

export type GoalColumns = { goal: Goal; count: number } & Partial<
  Record<keyof typeof GOAL_SUFFIXES | GoalNote, number>
>;

export type Columns = Partial<Record<(typeof NAMED)[number], number>> & { goals: GoalColumns[] };

/** `column` counts from 0. */
type Note = (line: number, column: number, message: string) => void;

/** Takes what is wrong with a file. A complaint stops the import, and a warning does not. */
export interface Findings {
  complain: Note;
  warn: Note;
}

/** Hands out each column of a header once, by its heading in any letter case. */
function columnFinder({ cells }: Row) {
  const headings = cells.map(toHeading);
  const taken = new Set<number>();
  function take(name: string): number | undefined {
    const matches = [...headings.keys()].filter(
      (index) => headings[index] === name.toLowerCase() && !taken.has(index),
    );
    // Two goals may differ only in letter case, so an exact match comes first.
    const index = matches.find((match) => cells[match] === name) ?? matches[0];
    if (index !== undefined) taken.add(index);
    return index;
  }
  return { headings, taken, take };
}

type ColumnFinder = ReturnType<typeof columnFinder>;

function takeGoalColumns(goal: Goal, { headings, take }: ColumnFinder): GoalColumns | undefined {
  // A goal may be named like one of the other columns, such as "errors". Only its "_sumsq" shows that it is meant.
  const heading = goal.code.toLowerCase();
  if (NAMED.some((name) => name === heading) && !headings.includes(heading + GOAL_SUFFIXES.countSquares))
    return undefined;
  const count = take(goal.code);
  if (count === undefined) return undefined;
  return {
    goal,
    count,
    countSquares: take(goal.code + GOAL_SUFFIXES.countSquares),
    value: take(goal.code + GOAL_SUFFIXES.value),
    valueSquares: take(goal.code + GOAL_SUFFIXES.valueSquares),
    visitors: take(goal.code + GOAL_SUFFIXES.visitors),
  };
}

function checkGoalColumns(
  { goal, count, countSquares, value, valueSquares }: GoalColumns,
  line: number,
  { complain, warn }: Findings,
) {
  const lacks = (suffix: string) => `There is no "${goal.code}${suffix}" column`;
  if (countSquares === undefined && goal.limit > 1)
    complain(line, count, `${lacks(GOAL_SUFFIXES.countSquares)}, which a goal that can repeat needs.`);
  if (!goal.value) return;
  if (value === undefined) warn(line, count, `${lacks(GOAL_SUFFIXES.value)}, so each goal is worth 1.`);
  else if (valueSquares === undefined)
    complain(line, count, `${lacks(GOAL_SUFFIXES.valueSquares)}, which values need.`);
}

function checkLeftovers(
  { line, cells }: Row,
  { headings, taken }: ColumnFinder,
  goals: Goal[],
  { complain, warn }: Findings,
  skipUnknown?: boolean,
) {
  const codes = goals.map(({ code }) => code);
  for (const [index, heading] of headings.entries()) {
    if (taken.has(index) || !heading) continue;
    const isRepeat = [...taken].some((other) => headings[other] === heading);
    // Only a goal has a sum of squares, so such a heading is no mere extra column.
    const goal = /^(.+?)(_val)?_sumsq$/.exec(heading)?.[1];
    if (isRepeat) complain(line, index, `The column "${cells[index]}" appears twice.`);
    else if (goal && codes.some((code) => code.toLowerCase() === goal))
      complain(line, index, `There is no "${goal}" column beside "${cells[index]}".`);
    else if (goal && !skipUnknown)
      complain(line, index, `The project has no goal "${goal}". ${suggest(goal, codes)}`);
    else warn(line, index, `The column "${cells[index]}" is not used.`);
  }
}

/** Finds each column by its heading, in any case and order. */
export function findColumns(header: Row, goals: Goal[], findings: Findings, skipUnknown?: boolean): Columns {
  const finder = columnFinder(header);
  const columns: Columns = { goals: [] };
  for (const goal of goals) {
    const found = takeGoalColumns(goal, finder);
    if (!found) continue;
    columns.goals.push(found);
    checkGoalColumns(found, header.line, findings);
  }
  // After all goals, in case one of them is named like such a column.
  for (const own of columns.goals)
    for (const note of GOAL_NOTES) own[note] = finder.take(own.goal.code + NOTE_SUFFIXES[note]);
  for (const name of NAMED) columns[name] = finder.take(name);
  if ((columns.trait_group === undefined) !== (columns.trait_value === undefined))
    findings.complain(
      header.line,
      columns.trait_group ?? columns.trait_value ?? 0,
      'Traits need both "Trait_Group" and "Trait_Value".',
    );
  checkLeftovers(header, finder, goals, findings, skipUnknown);
  return columns;
}
