import { loadProject } from "../project/load.ts";
import { credits, type Project } from "../project/project.ts";
import type { Goal } from "../project/schema/settings.ts";
import {
  type AgentResult,
  buildReport,
  type ChoiceResult,
  type GoalResult,
  type Report,
} from "../stats/report.ts";
import { openStore } from "../store/open.ts";
import { counted, formatLift, formatNumber, formatP, formatPercent, formatTable } from "./format.ts";

const SUSPECT_SPLIT = 0.001;
const MESSAGES_SHOWN = 3;

type Choices = [code: string, result: ChoiceResult][];

const titled = (code: string, name?: string) => (name && name !== code ? `${code}: ${name}` : code);

const indent = (lines: string[]) => lines.map((line) => line && `  ${line}`);

function goalTable(goal: Goal, choices: Choices): string[] {
  const hasTotals = goal.value || goal.limit > 1;
  const totalHeads = hasTotals
    ? [goal.value ? (goal.value.currency ?? "Value") : "Count", "Per visitor", "Lift", "p-value"]
    : [];
  const rows = choices.map(([code, choice]) => {
    const result = choice.goals[goal.code] as GoalResult;
    const totals = [
      formatNumber(result.value, goal.value ? 2 : 0),
      formatNumber(result.mean, 2),
      formatLift(result.lift),
      formatP(result.pValue),
    ];
    return [
      titled(code, choice.name),
      formatNumber(choice.visitors),
      formatNumber(result.converted),
      formatPercent(result.rate),
      formatLift(result.rateLift),
      formatP(result.ratePValue),
      ...(hasTotals ? totals : []),
    ];
  });
  const heads = ["Variation", "Visitors", "Conversions", "Rate", "Lift", "p-value", ...totalHeads];
  return ["", titled(goal.code, goal.name), ...indent(formatTable([heads, ...rows]))];
}

function warnings({ srmP }: AgentResult, choices: Choices): string[] {
  const lines =
    srmP < SUSPECT_SPLIT
      ? [
          `Visitors are not split as the weights say (p ${formatP(srmP)}). Find out why before you trust this.`,
        ]
      : [];
  for (const [code, { fixed, mixed, errors, errorMessages }] of choices) {
    if (fixed) lines.push(`Left out: ${counted(fixed, "visitor")} given ${code} by a fixed rule.`);
    if (mixed) lines.push(`${counted(mixed, "visitor")} of ${code} also saw another variation.`);
    if (errors) lines.push(`${counted(errors, "visitor")} met an error in ${code}:`);
    lines.push(
      ...indent(
        errorMessages
          .slice(0, MESSAGES_SHOWN)
          .map(({ message, count }) => `${formatNumber(count)} × ${message}`),
      ),
    );
  }
  return lines;
}

function formatReport(project: Project, { agents }: Report): string {
  const sections = project.agents.map((agent) => {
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

export async function report(dir: string, { json, qa, db }: { json?: boolean; qa?: boolean; db?: string }) {
  const project = await loadProject(dir);
  const store = await openStore(project.dir, db, { create: false });
  try {
    const results = await buildReport(project, store, qa ? "qa" : "production");
    console.log(json ? JSON.stringify(results, null, 2) : formatReport(project, results));
  } finally {
    await store.close();
  }
}
