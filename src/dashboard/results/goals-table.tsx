import { counted, formatNumber, formatPercent } from "../../base/format.ts";
import { explainAdjustment } from "../../results/stats/adjustment.ts";
import type { Slice } from "../../results/stats/goal-results.ts";
import type { AgentResults } from "../api/results.ts";
import { type Head, Table } from "../ui/table.tsx";
import { COMPARISON_HEADS, ComparisonCells, reachIn, starred, VariationHead } from "./comparison-cells.tsx";
import { type Goal, type Measure, measureOf, type View } from "./measure.ts";

const sliceOf = ({ choices }: AgentResults, goal: Goal): Slice =>
  Object.fromEntries(
    Object.entries(choices).flatMap(([code, { visitors, goals }]) => {
      const own = goals[goal.code];
      return own ? [[code, { ...own, visitors }]] : [];
    }),
  );

function ValueCell({ row, measure }: { row: Slice[string]; measure: Measure }) {
  if (!measure.isValued) return <td />;
  const orders = measure.goal?.value && row.count > 0;
  return (
    <td class="number">
      {starred(row, row.compared.mean, measure.format)}
      <small class="muted under">
        {orders
          ? `${formatNumber(row.count)} × ${measure.format(row.value / row.count)} = ${measure.format(row.value)}`
          : `${formatNumber(row.count)} in all`}
      </small>
    </td>
  );
}

function GoalHead({ goal, decides, columns }: { goal: Goal; decides: boolean; columns: number }) {
  const notes = [
    goal.value && "orders × order value = total; the lift is of the value per visitor",
    goal.better === "less" && "less is better",
    goal.windowDays && `within ${counted(goal.windowDays, "day")}`,
  ].filter(Boolean);
  return (
    <tr class="section-row">
      <th scope="rowgroup" colSpan={columns}>
        {goal.name || goal.code}{" "}
        <span class={`badge ${decides ? "info" : ""}`}>{decides ? "Decides" : "Guardrail"}</span>{" "}
        <small class="muted">{notes.join(" · ")}</small>
      </th>
    </tr>
  );
}

/** Every goal of the test, with the verdict's first. */
export function GoalsTable({ agent, result, goals }: Omit<View, "measure"> & { goals: Goal[] }) {
  const sections = goals
    .toSorted((a, b) => +(b.code === result.goal) - +(a.code === result.goal))
    .map((goal) => ({ goal, slice: sliceOf(result, goal), measure: measureOf(goal, result) }));
  const hasValues = sections.some(({ measure }) => measure.isValued);
  const heads: Head[] = [
    "Variation",
    ["Visitors", "number"],
    ["Converted", "number"],
    ["Rate", "number"],
    ...(hasValues ? [["Per visitor", "number"] as Head] : []),
    ...COMPARISON_HEADS,
  ];
  const reach = reachIn(sections.map(({ slice }) => slice));
  const isTrusted = (goal: Goal) =>
    !result.verdict.notBefore &&
    !result.health.some((warning) =>
      warning.goal ? warning.goal === goal.code && warning.reason : warning.blocking,
    ) &&
    !result.health.some(
      (warning) => warning.goal === goal.code && warning.check === "delays" && !goal.windowDays,
    );
  const notes = new Set(
    sections.map(({ goal, slice }) => explainAdjustment(Object.values(slice), goal.windowDays)),
  );

  return (
    <>
      <Table label="Variations" heads={heads}>
        {sections.map(({ goal, slice, measure }) => [
          <GoalHead key={goal.code} goal={goal} decides={goal.code === result.goal} columns={heads.length} />,
          ...agent.choices.map((choice, index) => {
            const row = slice[choice.code];
            return (
              row && (
                <tr key={`${goal.code} ${choice.code}`}>
                  <VariationHead choice={choice} index={index} />
                  <td class="number">{formatNumber(row.visitors)}</td>
                  <td class="number">{row.converted === null ? "–" : formatNumber(row.converted)}</td>
                  <td class="number">{starred(row, row.compared.rate, formatPercent)}</td>
                  {hasValues && <ValueCell row={row} measure={measure} />}
                  <ComparisonCells
                    row={row}
                    measure={measure}
                    isControl={!index}
                    reach={reach}
                    isTrusted={isTrusted(goal)}
                  />
                </tr>
              )
            );
          }),
        ])}
      </Table>
      {[...notes].map(
        (note) =>
          note && (
            <p key={note} class="muted">
              * {note}
            </p>
          ),
      )}
    </>
  );
}

/** For a test without a goal. */
export const VisitorsTable = ({ agent, result }: Omit<View, "measure">) => (
  <Table label="Variations" heads={["Variation", ["Visitors", "number"]]}>
    {agent.choices.map((choice, index) => (
      <tr key={choice.code}>
        <VariationHead choice={choice} index={index} />
        <td class="number">{formatNumber(result.choices[choice.code]?.visitors ?? 0)}</td>
      </tr>
    ))}
  </Table>
);
