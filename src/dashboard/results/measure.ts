import { formatAmount, formatNumber, formatPercent } from "../../base/format.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import type { Overview } from "../api/project.ts";
import type { AgentResults } from "../api/results.ts";

export type Goal = Overview["goals"][number];

/** How one goal's figures are shown. */
export interface Measure {
  goal?: Goal;
  /** The goal is a value or repeats, so that a mean says more than a rate. */
  isValued: boolean;
  name: string;
  format(mean: number): string;
}

export interface View {
  agent: AgentSummary;
  result: AgentResults;
  /** Of the verdict's goal. */
  measure: Measure;
}

export function measureOf(goal: Goal | undefined, { choices }: Pick<AgentResults, "choices">): Measure {
  // Imported counts may not say how many visitors converted.
  const lacksRate =
    !!goal && Object.values(choices).some((choice) => choice.goals[goal.code]?.converted === null);
  if (goal?.value)
    return {
      goal,
      isValued: true,
      name: "Per visitor",
      format: (mean) => formatAmount(mean, goal.value?.currency),
    };
  if (goal && (goal.limit > 1 || lacksRate))
    return { goal, isValued: true, name: "Per visitor", format: (mean) => formatNumber(mean, 2) };
  return { goal, isValued: false, name: "Rate", format: formatPercent };
}
