import {
  counted,
  formatChance,
  formatLift,
  formatNumber,
  formatP,
  formatPercent,
  formatTable,
} from "../base/format.ts";
import { credits, type Project } from "../project/project.ts";
import type { Goal } from "../project/schema/settings.ts";
import type { Comparison } from "../results/stats/compare.ts";
import { readQuery, type WrittenQuery } from "../results/stats/query.ts";
import {
  type AgentResult,
  buildReport,
  type ChoiceResult,
  type GoalResult,
  type Report,
} from "../results/stats/report.ts";
import { withStore } from "./with-store.ts";

const MAX_MESSAGES = 3;

type Choices = [code: string, result: ChoiceResult][];

const titled = (code: string, name?: string) => (name && name !== code ? `${code}: ${name}` : code);

const indent = (lines: string[]) => lines.map((line) => line && `  ${line}`);

const COMPARISON_HEADS = ["Lift", "Interval", "To beat", "p-value"];

const comparisonCells = (comparison: Comparison | null) => [
  formatLift(comparison?.lift ?? null),
  comparison?.sequential.lift?.map(formatLift).join(" to ") ?? "–",
  comparison ? formatChance(comparison.chanceToBeat) : "–",
  formatP(comparison?.pValue ?? null),
];

const rateCells = ({ converted, rate, ofRate }: GoalResult) => [
  formatNumber(converted ?? 0),
  formatPercent(rate ?? 0),
  ...comparisonCells(ofRate),
];

const totalCells = ({ value, mean, ofMean }: GoalResult) => [
  formatNumber(value, 2),
  formatNumber(mean, 2),
  ...comparisonCells(ofMean),
];

function goalTable(goal: Goal, choices: Choices): string[] {
  const table = (heads: string[], cellsOf: (result: GoalResult) => string[]) =>
    formatTable([
      ["Variation", "Visitors", ...heads, ...COMPARISON_HEADS],
      ...choices.map(([code, { name, visitors, goals }]) => [
        titled(code, name),
        formatNumber(visitors),
        ...cellsOf(goals[goal.code] as GoalResult),
      ]),
    ]);
  const results = choices.map(([, { goals }]) => goals[goal.code] as GoalResult);
  const hasRates = results.every(({ rate }) => rate !== null);
  const hasTotals =
    goal.value || goal.limit > 1 || results.some(({ value, converted }) => value !== converted);

  const lines: string[] = [];
  if (hasRates) lines.push(...table(["Conversions", "Rate"], rateCells));
  if (hasRates && hasTotals) lines.push("");
  if (hasTotals) lines.push(...table([goal.value?.currency ?? "Total", "Per visitor"], totalCells));
  return ["", titled(goal.code, goal.name), ...indent(lines)];
}

function warnings({ health, verdict, goal }: AgentResult, choices: Choices): string[] {
  const lines = [
    ...health.map(({ message }) => `Warning: ${message}`),
    `Verdict${goal ? ` on ${goal}` : ""}: ${verdict.sentence}`,
  ];
  for (const [code, { fixed, adaptive, errorMessages }] of choices) {
    if (fixed) lines.push(`Left out: ${counted(fixed, "visitor")} given ${code} by a fixed rule.`);
    if (adaptive)
      lines.push(`Not compared: ${counted(adaptive, "visitor")} given ${code} by learned weights.`);
    if (errorMessages.length) lines.push(`Errors in ${code}:`);
    for (const { message, count } of errorMessages.slice(0, MAX_MESSAGES))
      lines.push(`  ${formatNumber(count)} × ${message}`);
  }
  return lines;
}

function formatReport(project: Project, { agents }: Report): string {
  const sections = project.agents
    .filter(({ code }) => Object.hasOwn(agents, code))
    .map((agent) => {
      const result = agents[agent.code] as AgentResult;
      const choices = agent.choices.map(({ code }) => [code, result.choices[code]]) as Choices;
      const tables = project.settings.goals
        .filter((goal) => credits(goal, agent))
        .flatMap((goal) => goalTable(goal, choices));
      const visitorsOnly = formatTable([
        ["Variation", "Visitors"],
        ...choices.map(([code, { name, visitors }]) => [titled(code, name), formatNumber(visitors)]),
      ]);
      return [
        `${titled(agent.code, agent.name)} (${agent.status})`,
        ...indent([...warnings(result, choices), ...(tables.length ? tables : visitorsOnly)]),
      ].join("\n");
    });
  return sections.join("\n\n") || 'This project has no agents. Add one with "waxwing new".';
}

export const report = (dir: string, options: WrittenQuery & { json?: boolean; qa?: boolean; db?: string }) =>
  withStore(dir, options, async (project, store) => {
    const query = await readQuery(project, store, { dataset: options.qa ? "qa" : undefined, ...options });
    const results = await buildReport(project, store, query);
    console.log(options.json ? JSON.stringify(results, null, 2) : formatReport(project, results));
  });
