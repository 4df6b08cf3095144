import { formatNumber } from "../../base/format.ts";
import { isAdjusted } from "../../results/stats/adjustment.ts";
import type { Slice } from "../../results/stats/goal-results.ts";
import { Table } from "../ui/table.tsx";
import { COMPARISON_HEADS, ComparisonCells, reachIn, starred, VariationHead } from "./comparison-cells.tsx";
import type { View } from "./measure.ts";

export const EXPLORATORY =
  "Exploratory: among many groups, one will stand out by chance. Take these as ideas for the next test, not as verdicts.";

interface Props extends Omit<View, "result"> {
  label: string;
  /** Over the groups' names. */
  head: string;
  groups: { name: string; choices: Slice }[];
}

/** The variations, compared within each group of visitors. */
export function GroupTable({ label, head, groups, agent, measure }: Props) {
  const slices = groups.map(({ choices }) => choices);
  const reach = reachIn(slices);
  return (
    <>
      <Table
        label={label}
        heads={[
          head,
          "Variation",
          ["Visitors", "number"],
          ["Conversions", "number"],
          [measure.name, "number"],
          ...COMPARISON_HEADS,
        ]}
      >
        {groups.flatMap(({ name, choices }) =>
          agent.choices.map((choice, index) => {
            const row = choices[choice.code];
            return (
              row && (
                <tr key={`${name} ${choice.code}`}>
                  {!index && (
                    <th scope="rowgroup" rowSpan={agent.choices.length}>
                      {name}
                    </th>
                  )}
                  <VariationHead choice={choice} index={index} />
                  <td class="number">{formatNumber(row.visitors)}</td>
                  <td class="number">{formatNumber(row.converted ?? row.count)}</td>
                  <td class="number">{starred(row, row.compared.mean, measure.format)}</td>
                  <ComparisonCells
                    row={row}
                    measure={measure}
                    isControl={!index}
                    reach={reach}
                    isTrusted={false}
                  />
                </tr>
              )
            );
          }),
        )}
      </Table>
      {slices.some((slice) => Object.values(slice).some(isAdjusted)) && (
        <p class="muted">* Among the visitors who can be compared, as the lifts are.</p>
      )}
    </>
  );
}
