import { formatNumber } from "../base/format.ts";
import { type PlanInput, planSampleSize } from "../results/stats/planner.ts";

export function plan({ daily, json, ...input }: PlanInput & { daily?: number; json?: boolean }) {
  const sizes = planSampleSize(input);
  const describe = (visitors: number) =>
    `${formatNumber(visitors)} visitors per variation${daily ? `, or ${Math.ceil((visitors * (input.choices ?? 2)) / daily)} days` : ""}`;
  console.log(
    json
      ? JSON.stringify(sizes)
      : `For a verdict, looking whenever you like: ${describe(sizes.sequential)}\nFor one look at the end: ${describe(sizes.fixed)}`,
  );
}
