import { formatChance, formatLift, formatNumber, formatPercent } from "../../base/format.ts";
import type { Slice } from "../../results/stats/breakdown.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import type { AgentResults } from "../api/results.ts";
import { type Head, Table } from "../ui/table.tsx";
import { IntervalBar, reachOf } from "./interval-bar.tsx";

export interface View {
  agent: AgentSummary;
  result: AgentResults;
  /** Whether the goal is a value or repeats, so that a mean says more than a rate. */
  isValued: boolean;
}

export const formatMean = (isValued: boolean) => (mean: number) =>
  isValued ? formatNumber(mean, 2) : formatPercent(mean);

export function ComparisonRows({
  agent,
  slice,
  isValued,
  reach,
  isTrusted,
  group,
}: Omit<View, "result"> & { slice: Slice; reach: number; isTrusted: boolean; group?: string }) {
  return (
    <>
      {agent.choices.map(({ code, name }, index) => {
        const row = slice[code];
        return (
          row && (
            <tr key={code}>
              {group && !index && (
                <th scope="rowgroup" rowSpan={agent.choices.length}>
                  {group}
                </th>
              )}
              <th scope="row">
                <span class={`letter series-${index % 6}`}>{code}</span> {name}
              </th>
              <td class="number">{formatNumber(row.visitors)}</td>
              <td class="number">{formatNumber(row.converted ?? row.count)}</td>
              <td class="number">{formatMean(isValued)(row.mean)}</td>
              <td class="number">
                <strong>{index ? formatLift(row.lift) : ""}</strong>
              </td>
              <td class="bar">
                {index ? (
                  <IntervalBar comparison={row.ofMean} reach={reach} isTrusted={isTrusted} />
                ) : (
                  <span class="muted">Control</span>
                )}
              </td>
              <td class="number">{row.ofMean ? formatChance(row.ofMean.chanceToBeat) : ""}</td>
            </tr>
          )
        );
      })}
    </>
  );
}

export const measureName = (isValued: boolean) => (isValued ? "Per visitor" : "Rate");

export const comparisonHeads = (isValued: boolean): Head[] => [
  "Variation",
  ["Visitors", "number"],
  ["Conversions", "number"],
  [measureName(isValued), "number"],
  ["Lift", "number"],
  ["Likely range of the lift", "bar"],
  ["Chance to beat", "number"],
];

export const reachIn = (...slices: Slice[]) =>
  reachOf(slices.flatMap((slice) => Object.values(slice).map(({ ofMean }) => ofMean)));

interface GroupTableProps extends Omit<View, "result"> {
  label: string;
  /** Over the groups' names. */
  head: string;
  groups: { name: string; choices: Slice }[];
}

/** The variations, compared within each group of visitors. */
export function GroupTable({ label, head, groups, agent, isValued }: GroupTableProps) {
  const reach = reachIn(...groups.map(({ choices }) => choices));
  return (
    <Table label={label} heads={[head, ...comparisonHeads(isValued)]}>
      {groups.map(({ name, choices }) => (
        <ComparisonRows
          key={name}
          group={name}
          agent={agent}
          slice={choices}
          isValued={isValued}
          reach={reach}
          isTrusted={false}
        />
      ))}
    </Table>
  );
}
