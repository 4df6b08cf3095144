import { formatChance, formatLift } from "../../base/format.ts";
import { isAdjusted } from "../../results/stats/adjustment.ts";
import type { Slice } from "../../results/stats/goal-results.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import type { Head } from "../ui/table.tsx";
import { IntervalBar, reachOf } from "./interval-bar.tsx";
import type { Measure } from "./measure.ts";

type Row = Slice[string];

export const COMPARISON_HEADS: Head[] = [
  ["Lift", "number"],
  ["Likely range of the lift", "bar"],
  ["Chance to beat", "number"],
];

export const reachIn = (slices: Slice[]) =>
  reachOf(slices.flatMap((slice) => Object.values(slice).map(({ ofMean }) => ofMean)));

export const VariationHead = ({
  choice,
  index,
}: {
  choice: AgentSummary["choices"][number];
  index: number;
}) => (
  <th scope="row">
    <span class={`letter series-${index % 6}`}>{choice.code}</span> {choice.name}
  </th>
);

/** A star leads to the line that says why the figure is not the plain quotient. */
export const starred = (row: Row, figure: number | null, format: Measure["format"]) =>
  figure === null ? "–" : format(figure) + (isAdjusted(row) ? "*" : "");

interface Props {
  row: Row;
  measure: Measure;
  isControl: boolean;
  reach: number;
  isTrusted: boolean;
}

export const ComparisonCells = ({ row, measure, isControl, reach, isTrusted }: Props) => (
  <>
    <td class="number">
      <strong>{isControl ? "" : formatLift(row.lift)}</strong>
    </td>
    <td class="bar">
      {isControl ? (
        <span class="muted">Control</span>
      ) : (
        <IntervalBar
          comparison={row.ofMean}
          reach={reach}
          isTrusted={isTrusted}
          isLessBetter={measure.goal?.better === "less"}
        />
      )}
    </td>
    <td class="number">{row.ofMean ? formatChance(row.ofMean.chanceToBeat) : ""}</td>
  </>
);
