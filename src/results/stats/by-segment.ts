import { SEGMENT_KINDS, SEGMENTS, type SegmentKind } from "../store/segments.ts";
import type { Store } from "../store/store.ts";
import type { Assessment } from "./assess.ts";
import { Counts } from "./counts.ts";
import { type Slice, sliceOf } from "./goal-results.ts";
import { oneOfKnown, populations, type ReportQuery } from "./query.ts";
import { type AgentResult, type Report, toReport } from "./report.ts";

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

function breakDown({ trial, widths }: Assessment, counts: Counts, by: SegmentKind): SegmentBreakdown {
  const visitorsIn = (rows: Counts) => {
    const described = populations(rows, trial.query).counts;
    return trial.agent.choices.reduce((sum, { code }) => sum + described.visitors(code), 0);
  };
  const segments: SegmentBreakdown["segments"] = [];
  let unknown = visitorsIn(trial.all);
  for (const segment of SEGMENTS[by]) {
    const own = counts.where((row) => row[by] === segment);
    const visitors = visitorsIn(own);
    if (visitors) segments.push({ segment, choices: sliceOf(trial, trial.goal, own, widths) });
    unknown -= visitors;
  }
  // Visitors may have arrived since the report was read.
  return { by, segments, unknown: Math.max(unknown, 0) };
}

/** A report in which each agent also has its results by automatic segment. Without `kinds` it reads nothing. */
export async function splitBySegment(
  store: Store,
  query: ReportQuery,
  assessments: Assessment[],
  kinds: SegmentKind[],
): Promise<SplitReport> {
  const report: SplitReport = toReport(query, assessments);
  if (!kinds.length) return report;
  const needsDays = assessments.some(({ trial }) => trial.goal?.windowDays);
  const totals = new Counts(await store.totals({ ...query, by: needsDays ? [...kinds, "day"] : kinds }));
  for (const assessment of assessments) {
    const { code } = assessment.trial.agent;
    const counts = totals.where((row) => row.agent === code);
    const bySegment = kinds.map((by) => breakDown(assessment, counts, by));
    report.agents[code] = { ...(report.agents[code] as AgentResult), bySegment };
  }
  return report;
}
