import { type Agent, credits, type Project } from "../project/project.ts";
import { type Dataset, type ErrorTotal, METRIC, type Store, type Sums, type Total } from "../store/store.ts";
import { sampleRatioP } from "./sample-ratio.ts";
import { mean, type Sample, welch } from "./welch.ts";

export interface GoalResult {
  /** Accepted goals, repeats included. */
  count: number;
  /** Visitors with at least one. */
  converted: number;
  rate: number;
  value: number;
  /** Value per visitor. */
  mean: number;
  /** Of the mean, relative to the control's. `null` for the control and where it is undefined. */
  lift: number | null;
  /** Of the mean: two-sided and unadjusted. */
  pValue: number | null;
  rateLift: number | null;
  ratePValue: number | null;
}

export interface ChoiceResult {
  name?: string;
  visitors: number;
  /** Visitors whom a fixed rule gave this variation. They are in no other figure. */
  fixed: number;
  /** Visitors who were later seen in another variation too. */
  mixed: number;
  /** Visitors who met an error. */
  errors: number;
  errorMessages: { message: string; count: number }[];
  goals: Record<string, GoalResult>;
}

export interface AgentResult {
  name?: string;
  status: string;
  control: string;
  srmP: number;
  choices: Record<string, ChoiceResult>;
}

export interface Report {
  dataset: Dataset;
  agents: Record<string, AgentResult>;
}

const NOTHING: Sums = { visitors: 0, count: 0, countSquares: 0, value: 0, valueSquares: 0 };

const plus = (a: Sums, b: Sums): Sums => ({
  visitors: a.visitors + b.visitors,
  count: a.count + b.count,
  countSquares: a.countSquares + b.countSquares,
  value: a.value + b.value,
  valueSquares: a.valueSquares + b.valueSquares,
});

/** Sums of decimals depend a little on their order; 12 digits do not. */
const tidy = (value: number) => Number(value.toPrecision(12));

function compare(control: Sample, variation: Sample) {
  const base = mean(control);
  return {
    lift: base && variation.size ? (mean(variation) - base) / Math.abs(base) : null,
    pValue: welch(control, variation)?.pValue ?? null,
  };
}

function agentResult(
  project: Project,
  agent: Agent,
  totals: Total[],
  errors: ErrorTotal[],
  dataset: Dataset,
): AgentResult {
  // Fixed selections are not random. Among QA visitors nearly all are forced, and they are all there is to see.
  const isCompared = ({ policy }: Total) => policy !== "f" || dataset === "qa";
  const control = agent.choices[0]?.code as string;
  const sums = (choice: string, metric: string) =>
    totals
      .filter((total) => total.choice === choice && total.metric === metric && isCompared(total))
      .reduce(plus, NOTHING);
  const visitorsOf = (choice: string) => sums(choice, METRIC.visitors).visitors;
  const samples = (choice: string, goal: string) => {
    const { visitors, value, valueSquares } = sums(choice, goal);
    const size = visitorsOf(choice);
    return {
      rate: { size, sum: visitors, squares: visitors },
      value: { size, sum: tidy(value), squares: tidy(valueSquares) },
    };
  };

  const goalResult = (choice: string, goal: string): GoalResult => {
    const [base, { rate, value }] = [samples(control, goal), samples(choice, goal)];
    const none = { lift: null, pValue: null };
    const ofRate = choice === control ? none : compare(base.rate, rate);
    return {
      count: sums(choice, goal).count,
      converted: rate.sum,
      rate: mean(rate),
      value: value.sum,
      mean: mean(value),
      ...(choice === control ? none : compare(base.value, value)),
      rateLift: ofRate.lift,
      ratePValue: ofRate.pValue,
    };
  };

  const goals = project.settings.goals.filter((goal) => credits(goal, agent));
  const choices = agent.choices.map(({ code, name }): [string, ChoiceResult] => [
    code,
    {
      name,
      visitors: visitorsOf(code),
      fixed:
        totals.find(
          (total) => total.choice === code && total.metric === METRIC.visitors && !isCompared(total),
        )?.visitors ?? 0,
      mixed: sums(code, METRIC.mixed).visitors,
      errors: sums(code, METRIC.errors).visitors,
      errorMessages: errors
        .filter(({ choice }) => choice === code)
        .map(({ message, count }) => ({ message, count })),
      goals: Object.fromEntries(goals.map((goal) => [goal.code, goalResult(code, goal.code)])),
    },
  ]);
  return {
    name: agent.name,
    status: agent.status,
    control,
    srmP: sampleRatioP(agent.choices.map(({ code, weight }) => ({ visitors: visitorsOf(code), weight }))),
    choices: Object.fromEntries(choices),
  };
}

export async function buildReport(
  project: Project,
  store: Store,
  dataset: Dataset = "production",
): Promise<Report> {
  const [totals, errors] = [await store.totals(dataset), await store.errors(dataset)];
  const agents = project.agents.map((agent) => {
    const isOwn = (row: { agent: string }) => row.agent === agent.code;
    return [agent.code, agentResult(project, agent, totals.filter(isOwn), errors.filter(isOwn), dataset)];
  });
  return { dataset, agents: Object.fromEntries(agents) };
}
