import type { Agent, Project } from "../../project/project.ts";
import { SEGMENT_KINDS, SEGMENTS, type SegmentKind } from "../store/segments.ts";
import type { Store } from "../store/store.ts";
import { type Slice, sliceOf } from "./breakdown.ts";
import { Counts } from "./counts.ts";
import { oneOfKnown, populations, type ReportQuery } from "./query.ts";
import type { AgentResult, Report } from "./report.ts";

/** The goal of the verdict, in each automatic segment of one kind. */
export interface SegmentBreakdown {
  by: SegmentKind;
  /** Those that have visitors. */
  segments: { segment: string; choices: Slice }[];
  /** Visitors who are in none of them, such as those whom a server selected for. */
  unknown: number;
}

export interface SplitReport extends Report {
  agents: Record<string, AgentResult & { bySegment?: SegmentBreakdown[] }>;
}

/** Reads "device,source". */
export function readSegmentKinds(list = ""): SegmentKind[] {
  const names = list.split(",").map((name) => name.trim());
  const kinds = names.filter(Boolean).map((name) => oneOfKnown("way to split results", name, SEGMENT_KINDS));
  return [...new Set(kinds)] as SegmentKind[];
}

function breakDown(
  agent: Agent,
  { goal = "", choices }: AgentResult,
  counts: Counts,
  query: ReportQuery,
  by: SegmentKind,
): SegmentBreakdown {
  const segments: SegmentBreakdown["segments"] = [];
  let unknown = Object.values(choices).reduce((sum, { visitors }) => sum + visitors, 0);
  for (const segment of SEGMENTS[by]) {
    const own = counts.where((row) => row[by] === segment);
    const described = populations(own, query).counts;
    const visitors = agent.choices.reduce((sum, { code }) => sum + described.visitors(code), 0);
    if (visitors) segments.push({ segment, choices: sliceOf(agent, own, query, goal) });
    unknown -= visitors;
  }
  // Visitors may have arrived since the report was read.
  return { by, segments, unknown: Math.max(unknown, 0) };
}

/** Gives each agent of a report its results by automatic segment. Without `kinds` it reads nothing. */
export async function splitBySegment(
  project: Project,
  store: Store,
  query: ReportQuery,
  report: Report,
  kinds: SegmentKind[],
): Promise<SplitReport> {
  if (!kinds.length) return report;
  const totals = new Counts(await store.totals({ ...query, by: kinds }));
  const agents = project.agents
    .filter(({ code }) => Object.hasOwn(report.agents, code))
    .map((agent) => {
      const result = report.agents[agent.code] as AgentResult;
      const counts = totals.where((row) => row.agent === agent.code);
      const bySegment = kinds.map((by) => breakDown(agent, result, counts, query, by));
      return [agent.code, { ...result, bySegment }];
    });
  return { ...report, agents: Object.fromEntries(agents) };
}
