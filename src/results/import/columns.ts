import { suggest } from "../../core/nearest.ts";
import type { Goal } from "../../project/schema/settings.ts";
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

export type GoalColumns = { goal: Goal; count: number } & Partial<Record<keyof typeof GOAL_SUFFIXES, number>>;

export type Columns = Partial<Record<(typeof NAMED)[number], number>> & { goals: GoalColumns[] };

export type Complain = (line: number, column: number, message: string, warning?: boolean) => void;

/** Finds each column by its heading, in any case and order. */
export function findColumns(
  { line, cells }: Row,
  goals: Goal[],
  complain: Complain,
  skipUnknown?: boolean,
): Columns {
  const headings = cells.map(toHeading);
  const used = new Set<number>();
  const find = (name: string) => {
    // Two goals may differ only in letter case, and a goal may be named like one of the other columns.
    const matches = headings.flatMap((heading, index) =>
      heading === name.toLowerCase() && !used.has(index) ? index : [],
    );
    const index = matches.find((match) => cells[match] === name) ?? matches[0];
    if (index !== undefined) used.add(index);
    return index;
  };
  const columns: Columns = { goals: [] };
  for (const goal of goals) {
    if (
      !headings.includes(`${goal.code.toLowerCase()}_sumsq`) &&
      NAMED.some((name) => name === goal.code.toLowerCase())
    )
      continue;
    const count = find(goal.code);
    if (count === undefined) continue;
    const [countSquares, value, valueSquares, visitors] = Object.values(GOAL_SUFFIXES)
      .slice(1)
      .map((suffix) => find(goal.code + suffix));
    columns.goals.push({ goal, count, countSquares, value, valueSquares, visitors });
    const lacks = (suffix: string, why: string, warning?: boolean) =>
      complain(line, count, `There is no "${goal.code}${suffix}" column, ${why}.`, warning);
    if (countSquares === undefined && goal.limit > 1) lacks("_sumsq", "which a goal that can repeat needs");
    if (value !== undefined && valueSquares === undefined && goal.value)
      lacks("_val_sumsq", "which values need");
    if (value === undefined && goal.value) lacks("_val", "so each goal is worth 1", true);
  }
  for (const name of NAMED) columns[name] = find(name);
  if ((columns.trait_group === undefined) !== (columns.trait_value === undefined))
    complain(
      line,
      columns.trait_group ?? columns.trait_value ?? 0,
      'Traits need both "Trait_Group" and "Trait_Value".',
    );

  const codes = goals.map(({ code }) => code);
  headings.forEach((heading, index) => {
    if (used.has(index) || !heading) return;
    const isRepeat = [...used].some((other) => headings[other] === heading);
    const goal = /^(.+?)(_val)?_sumsq$/.exec(heading)?.[1];
    if (isRepeat) complain(line, index, `The column "${cells[index]}" appears twice.`);
    else if (goal && codes.some((code) => code.toLowerCase() === goal))
      complain(line, index, `There is no "${goal}" column beside "${cells[index]}".`);
    else if (goal && !skipUnknown)
      complain(line, index, `The project has no goal "${goal}". ${suggest(goal, codes)}`);
    else complain(line, index, `The column "${cells[index]}" is not used.`, true);
  });
  return columns;
}
