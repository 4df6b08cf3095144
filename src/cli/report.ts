import { OWN_DATASETS } from "../base/defaults.ts";
import { counted, formatNumber } from "../base/format.ts";
import { credits, type Project } from "../project/project.ts";
import type { Goal } from "../project/schema/settings.ts";
import {
  readSegmentKinds,
  type SegmentBreakdown,
  type SplitReport,
  splitBySegment,
} from "../results/stats/by-segment.ts";
import type { GoalNotes } from "../results/stats/goal-notes.ts";
import { readQuery, type WrittenQuery } from "../results/stats/query.ts";
import {
  type AgentResult,
  assessAgents,
  type ChoiceResult,
  type GoalReport,
} from "../results/stats/report.ts";
import type { Exclusion } from "../results/store/store.ts";
import { goalTables, type Row, visitorsTable } from "./report-tables.ts";
import { withStore } from "./with-store.ts";

const MAX_MESSAGES = 3;

type Choices = [code: string, result: ChoiceResult][];

const titled = (code: string, name?: string) => (name && name !== code ? `${code}: ${name}` : code);

const indent = (lines: string[]) => lines.map((line) => line && `  ${line}`);

const NOTES: [label: string, countIn: (notes: GoalNotes) => number][] = [
  ["Worth nothing, with no amount", ({ problems }) => problems.missing],
  ["Worth nothing, with an unreadable amount", ({ problems }) => problems.unreadable],
  ["Worth nothing, in a currency with no rate", ({ problems }) => problems.noRate],
  ["Left out, past the limit", ({ leftOut }) => leftOut.limit],
  ["Left out, outside the range", ({ leftOut }) => leftOut.range],
  ["Left out, after the window", ({ leftOut }) => leftOut.window],
  ["Cut down to the cap", ({ capped }) => capped],
];

function goalSection(goal: Goal, choices: Choices): string[] {
  const results = choices.map(([code, { name, visitors, goals }]) => ({
    code,
    name,
    visitors,
    ...(goals[goal.code] as GoalReport),
  }));
  const tables = goalTables(
    goal,
    "Variation",
    results.map((result) => [titled(result.code, result.name), result]),
  );
  const notes = NOTES.filter(([, countIn]) => results.some(countIn)).map(([label, countIn]) => {
    const counts = results.map((result) => `${formatNumber(countIn(result))} in ${result.code}`);
    return `${label}: ${counts.join(", ")}.`;
  });
  return ["", titled(goal.code, goal.name), ...indent([...tables, ...(notes.length ? ["", ...notes] : [])])];
}

function segmentSection(
  goal: Goal | undefined,
  choices: Choices,
  { by, segments, unknown }: SegmentBreakdown,
) {
  const rows = segments.flatMap(({ segment, choices: slice }) =>
    choices.map(([code]) => [`${segment} ${code}`, slice[code]] as Row),
  );
  const lines: string[] = [];
  if (rows.length) lines.push(...(goal ? goalTables(goal, "Segment", rows) : visitorsTable("Segment", rows)));
  if (unknown) lines.push(`Not known for ${counted(unknown, "visitor")}.`);
  return [
    "",
    `${goal?.code ?? "Visitors"} by ${by} (exploratory: one group in many stands out by chance)`,
    ...indent(lines.length ? lines : ["No visitors yet."]),
  ];
}

function describeProgress({ progress, laterGoals, changes }: AgentResult): string[] {
  const { plan, visitors = 0, endsOn, endedOn } = progress ?? {};
  const lines = changes.map(({ day, what }) => `On ${day}: ${what}.`);
  if (plan) lines.push(`Plan: ${formatNumber(visitors)} of at most ${counted(plan.visitors, "visitor")}.`);
  if (endsOn) lines.push(`At the present traffic, expect a verdict ${plan ? "by" : "around"} ${endsOn}.`);
  if (endedOn) lines.push(`Goals stopped counting on ${endedOn}.`);
  if (laterGoals)
    lines.push(
      `The tables include ${counted(laterGoals, "goal")} that came after the last day. The verdict does not.`,
    );
  return lines;
}

function warnings(result: AgentResult, choices: Choices): string[] {
  const { health, verdict, goal } = result;
  const lines = [
    ...health.map(({ message }) => `Warning: ${message}`),
    `Verdict${goal ? ` on ${goal}` : ""}: ${verdict.sentence}`,
    ...describeProgress(result),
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

function formatReport(project: Project, { agents }: SplitReport, exclusions: Exclusion[]): string {
  const sections = project.agents
    .filter(({ code }) => Object.hasOwn(agents, code))
    .map((agent) => {
      const result = agents[agent.code] as SplitReport["agents"][string];
      const choices = agent.choices.map(({ code }) => [code, result.choices[code]]) as Choices;
      const tables = project.settings.goals
        .filter((goal) => credits(goal, agent))
        .flatMap((goal) => goalSection(goal, choices));
      const visitorsOnly = visitorsTable(
        "Variation",
        choices.map(([code, choice]) => [titled(code, choice.name), choice]),
      );
      const judgedBy = project.settings.goals.find(({ code }) => code === result.goal);
      const splits = (result.bySegment ?? []).flatMap((each) => segmentSection(judgedBy, choices, each));
      const excluded = exclusions.filter((each) => (each.agent ?? agent.code) === agent.code).length;
      const notes = excluded
        ? [`Under ${counted(excluded, "exclusion")}: see "waxwing exclude --list".`]
        : [];
      return [
        `${titled(agent.code, agent.name)} (${agent.status})`,
        ...indent([
          ...warnings(result, choices),
          ...notes,
          ...(tables.length ? tables : visitorsOnly),
          ...splits,
        ]),
      ].join("\n");
    });
  return sections.join("\n\n") || 'This project has no agents. Add one with "waxwing new".';
}

interface Options extends WrittenQuery {
  by?: string;
  json?: boolean;
  qa?: boolean;
  db?: string;
}

export const report = (dir: string, options: Options) =>
  withStore(dir, options, async (project, store) => {
    const query = await readQuery(project, store, { dataset: options.qa ? "qa" : undefined, ...options });
    const kinds = readSegmentKinds(options.by);
    const results = await splitBySegment(store, query, await assessAgents(project, store, query), kinds);
    const exclusions = OWN_DATASETS.includes(query.dataset) ? await store.exclusions() : [];
    console.log(options.json ? JSON.stringify(results, null, 2) : formatReport(project, results, exclusions));
  });
