import {
  formatAmount,
  formatChance,
  formatLift,
  formatNumber,
  formatP,
  formatPercent,
  formatTable,
} from "../base/format.ts";
import type { Goal } from "../project/schema/settings.ts";
import { explainAdjustment, isAdjusted } from "../results/stats/adjustment.ts";
import type { Comparison } from "../results/stats/compare.ts";
import type { Slice } from "../results/stats/goal-results.ts";

type Result = Slice[string];

const COMPARISON_HEADS = ["Lift", "Interval", "To beat", "p-value"];

const comparisonCells = (comparison: Comparison | null) => [
  formatLift(comparison?.lift ?? null),
  comparison?.sequential.lift?.map(formatLift).join(" to ") ?? "–",
  comparison ? formatChance(comparison.chanceToBeat) : "–",
  formatP(comparison?.pValue ?? null),
];

/** A star leads to the line that says why the figure is not the plain quotient. */
function starred(result: Result, figure: number | null, format: (value: number) => string): string {
  if (figure === null) return "–";
  return format(figure) + (isAdjusted(result) ? "*" : "");
}

const rateCells = (result: Result) => [
  formatNumber(result.converted ?? 0),
  starred(result, result.compared.rate, formatPercent),
  ...comparisonCells(result.ofRate),
];

function valueColumns({ value }: Goal): [heads: string[], cellsOf: (result: Result) => string[]] {
  const amount = (number: number) => formatAmount(number, value?.currency);
  const cellsOf = (result: Result) => [
    ...(value ? [formatNumber(result.count), result.count ? amount(result.value / result.count) : "–"] : []),
    amount(result.value),
    starred(result, result.compared.mean, amount),
    ...comparisonCells(result.ofMean),
  ];
  return [[...(value ? ["Orders", "Order value"] : []), "Total", "Per visitor"], cellsOf];
}

export const visitorsTable = (head: string, rows: [label: string, result: { visitors: number }][]) =>
  formatTable([[head, "Visitors"], ...rows.map(([label, { visitors }]) => [label, formatNumber(visitors)])]);

export type Row = [label: string, result: Result];

/** A table of rates, one of totals, or both, as suits the goal. */
export function goalTables(goal: Goal, head: string, rows: Row[]): string[] {
  const table = (heads: string[], cellsOf: (result: Result) => string[]) =>
    formatTable([
      [head, "Visitors", ...heads, ...COMPARISON_HEADS],
      ...rows.map(([label, result]) => [label, formatNumber(result.visitors), ...cellsOf(result)]),
    ]);
  const results = rows.map(([, result]) => result);
  const hasRates = results.every(({ rate }) => rate !== null);
  const hasTotals =
    goal.value || goal.limit > 1 || results.some(({ value, converted }) => value !== converted);

  const lines: string[] = [];
  if (hasRates) lines.push(...table(["Conversions", "Rate"], rateCells));
  if (hasRates && hasTotals) lines.push("");
  if (hasTotals) lines.push(...table(...valueColumns(goal)));
  const adjustment = explainAdjustment(results, goal.windowDays);
  if (adjustment) lines.push(`* ${adjustment}`);
  return lines;
}
