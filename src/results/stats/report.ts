import type { Agent, Project } from "../../project/project.ts";
import { POLICY } from "../store/events.ts";
import type { Store } from "../store/store.ts";
import { METRIC } from "../store/sums.ts";
import { type Assessment, assess } from "./assess.ts";
import { type Change, changesOf } from "./changes.ts";
import { RunningCounts } from "./counts.ts";
import { readEvidence } from "./evidence.ts";
import { type GoalNotes, goalNotes } from "./goal-notes.ts";
import { type GoalResult, type Slice, sliceOf } from "./goal-results.ts";
import { splitTest } from "./health/split.ts";
import type { HealthWarning } from "./health/warning.ts";
import { populations, type ReportQuery } from "./query.ts";
import { toTrial } from "./trial.ts";
import type { Progress } from "./verdict/progress.ts";
import type { Verdict } from "./verdict/verdict.ts";

/** A goal's figures, with what they lack. */
export type GoalReport = GoalResult & GoalNotes;

export interface ChoiceResult {
  name?: string;
  visitors: number;
  /** Those of them whom learned weights gave this variation. They are in no comparison. */
  adaptive: number;
  /** Visitors whom a fixed rule gave this variation. They are in no other figure. */
  fixed: number;
  /** Visitors who were later seen in another variation too. */
  mixed: number;
  /** Visitors who met an error. */
  errors: number;
  errorMessages: { message: string; count: number }[];
  goals: Record<string, GoalReport>;
}

export interface AgentResult {
  name?: string;
  status: string;
  control: string;
  /** The goal of the verdict. */
  goal?: string;
  health: HealthWarning[];
  verdict: Verdict;
  progress?: Progress;
  changes: Change[];
  /** With `thru`: goals that were reached after it. They are in the figures, and not in the verdict. */
  laterGoals?: number;
  srmP: number;
  choices: Record<string, ChoiceResult>;
}

export interface Report extends Omit<ReportQuery, "agent"> {
  agents: Record<string, AgentResult>;
}

export function agentResult({
  trial,
  health,
  verdict,
  progress,
  widths,
  verdictWidths,
}: Assessment): AgentResult {
  const { agent, query, errors } = trial;
  const all = new RunningCounts().add(trial.all.rows).counts;
  const { counts } = populations(all, query);
  const slices = trial.goals.map((goal) => {
    const own = goal === trial.goal ? verdictWidths() : widths;
    return [goal.code, sliceOf(trial, goal, goal.windowDays ? trial.all : all, own)] as const;
  });
  const laterGoals = trial.moves
    .filter(({ day = "", metric }) => query.thru && day > query.thru && metric === trial.goal?.code)
    .reduce((sum, { count }) => sum + count, 0);

  const choiceResult = ({ code, name }: Agent["choices"][number]): ChoiceResult => ({
    name,
    visitors: counts.visitors(code),
    adaptive: counts.where(({ policy }) => policy === POLICY.adaptive).visitors(code),
    fixed: query.policy ? 0 : all.visitors(code) - counts.visitors(code),
    mixed: counts.sums(METRIC.mixed, code).visitors,
    errors: counts.sums(METRIC.errors, code).visitors,
    errorMessages: errors
      .filter(({ choice }) => choice === code)
      .map(({ message, count }) => ({ message, count })),
    goals: Object.fromEntries(
      slices.map(([goal, slice]) => {
        const { visitors, ...result } = slice[code] as Slice[string];
        return [goal, { ...result, ...goalNotes(counts, goal, code) }];
      }),
    ),
  });
  return {
    name: agent.name,
    status: agent.status,
    control: trial.control,
    goal: trial.goal?.code,
    health,
    verdict,
    progress,
    changes: changesOf(trial),
    laterGoals: laterGoals || undefined,
    srmP: splitTest(trial, counts).p,
    choices: Object.fromEntries(agent.choices.map((choice) => [choice.code, choiceResult(choice)])),
  };
}

/** Of the query's agent, or else of all. */
export async function assessAgents(
  project: Project,
  store: Store,
  query: ReportQuery,
): Promise<Assessment[]> {
  const evidenceOf = await readEvidence(project, store, query);
  const assessments: Assessment[] = [];
  for (const agent of project.agents.filter(({ code }) => !query.agent || code === query.agent)) {
    assessments.push(assess(toTrial(project, agent, await evidenceOf(agent), query)));
    // The same thread serves the script, which must not wait for a project's every test.
    await new Promise(setImmediate);
  }
  return assessments;
}

export const toReport = ({ agent, ...filters }: ReportQuery, assessments: Assessment[]): Report => ({
  ...filters,
  agents: Object.fromEntries(assessments.map((each) => [each.trial.agent.code, agentResult(each)])),
});

export const buildReport = async (
  project: Project,
  store: Store,
  query: ReportQuery = { dataset: "production" },
) => toReport(query, await assessAgents(project, store, query));
