import { type Agent, credits, type Project } from "../../project/project.ts";
import { OWN_DATASETS } from "../../project/schema/sources.ts";
import { POLICY } from "../store/events.ts";
import type { ErrorTotal, Store } from "../store/store.ts";
import { METRIC } from "../store/sums.ts";
import { type Comparison, compare } from "./compare.ts";
import { Counts, type Measure } from "./counts.ts";
import { checkAmounts, type GoalNotes, goalNotes } from "./goal-notes.ts";
import { checkHealth, type HealthWarning, splitTest } from "./health.ts";
import { mainGoal, populations, type ReportQuery } from "./query.ts";
import { SplitHistory } from "./splits.ts";
import { hasEnoughData, judge, MIN_GOALS, MIN_VISITORS, type Verdict } from "./verdict.ts";
import { mean } from "./welch.ts";

export interface GoalResult {
  /** Accepted goals, repeats included. */
  count: number;
  /** Visitors with at least one. `null` if imported counts do not say. */
  converted: number | null;
  rate: number | null;
  value: number;
  /** Value per visitor. */
  mean: number;
  /** Of the mean, relative to the control's. `null` for the control and where it is undefined. */
  lift: number | null;
  /** Of the mean: two-sided and unadjusted. */
  pValue: number | null;
  rateLift: number | null;
  ratePValue: number | null;
  ofMean: Comparison | null;
  ofRate: Comparison | null;
}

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
  srmP: number;
  choices: Record<string, ChoiceResult>;
}

export interface Report extends Omit<ReportQuery, "agent"> {
  agents: Record<string, AgentResult>;
}

export const comparisonOf = (
  { choices }: Agent,
  compared: Counts,
  goal: string | undefined,
  choice: string,
  measure?: Measure,
) => {
  const control = choices[0]?.code as string;
  return choice === control
    ? undefined
    : compare(compared.strata(goal, control, choice, measure), choices.length - 1);
};

export function goalResult(
  agent: Agent,
  { counts, compared }: ReturnType<typeof populations>,
  goal: string,
  choice: string,
): GoalResult {
  const { count, visitors: converted } = counts.sums(goal, choice);
  const value = counts.sample(goal, choice);
  const knowsRate = counts.knowsRate(goal);
  const ofMean = comparisonOf(agent, compared, goal, choice) ?? null;
  const ofRate = knowsRate ? (comparisonOf(agent, compared, goal, choice, "rate") ?? null) : null;
  return {
    count,
    converted: knowsRate ? converted : null,
    rate: knowsRate ? mean(counts.sample(goal, choice, "rate")) : null,
    value: value.sum,
    mean: mean(value),
    lift: ofMean?.lift ?? null,
    pValue: ofMean?.pValue ?? null,
    rateLift: ofRate?.lift ?? null,
    ratePValue: ofRate?.pValue ?? null,
    ofMean,
    ofRate,
  };
}

export interface Evidence {
  all: Counts;
  errors: ErrorTotal[];
  history: SplitHistory;
}

/** An imported data set may lack the agent's main goal. It is then judged by the first goal that it has. */
function defaultGoal(main: string | undefined, goals: string[], all: Counts, dataset: string) {
  if (OWN_DATASETS.includes(dataset)) return main;
  return [main, ...goals].find((code) => all.rows.some(({ metric }) => metric === code)) ?? main;
}

export function agentResult(
  project: Project,
  agent: Agent,
  { all, errors, history }: Evidence,
  query: ReportQuery,
): AgentResult {
  const visitors = populations(all, query);
  const { counts, compared } = visitors;
  const codes = agent.choices.map(({ code }) => code);
  const [control = ""] = codes;
  // A variation that has no weight and no visitors must not hold up the verdict on the others.
  const variations = agent.choices
    .slice(1)
    .filter(({ code, weight }) => weight > 0 || compared.visitors(code) !== 0)
    .map(({ code }) => code);
  const goals = project.settings.goals.filter((goal) => credits(goal, agent)).map(({ code }) => code);
  const goal = query.goal ?? defaultGoal(mainGoal(project, agent), goals, all, query.dataset);

  const split = splitTest(counts, history, codes);
  const health = [
    ...checkHealth(agent, counts, compared, split),
    ...goals.flatMap((each) => checkAmounts(counts, codes, each, each === goal)),
  ];
  const rivals = variations.map((code) => ({ code, comparison: comparisonOf(agent, compared, goal, code) }));
  const contest = { counts: compared, goal, control, rivals };
  const verdict = judge(contest, health);
  if (goal && rivals.length && !hasEnoughData(contest)) {
    const message = `There is too little data: a verdict needs ${MIN_VISITORS} visitors in each variation, and ${MIN_GOALS} goals.`;
    health.push({ check: "too-little-data", blocking: true, message });
  }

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
      goals.map((each) => [
        each,
        { ...goalResult(agent, visitors, each, code), ...goalNotes(counts, each, code) },
      ]),
    ),
  });
  return {
    name: agent.name,
    status: agent.status,
    control,
    goal,
    health,
    verdict,
    srmP: split.p,
    choices: Object.fromEntries(agent.choices.map((choice) => [choice.code, choiceResult(choice)])),
  };
}

export async function buildReport(
  project: Project,
  store: Store,
  query: ReportQuery = { dataset: "production" },
): Promise<Report> {
  const { agent: only, ...filters } = query;
  const totals = new Counts(await store.totals(query)).groups(({ agent }) => [agent]);
  const errors = await store.errors(query);
  const history = await SplitHistory.load(store, project.agents);
  const agents = project.agents
    .filter(({ code }) => !only || code === only)
    .map((agent) => {
      const evidence = {
        all: totals.get(agent.code) ?? new Counts([]),
        errors: errors.filter((row) => row.agent === agent.code),
        history,
      };
      return [agent.code, agentResult(project, agent, evidence, query)];
    });
  return { ...filters, agents: Object.fromEntries(agents) };
}
