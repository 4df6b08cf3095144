import { formatNumber } from "../../base/format.ts";
import type { Suspects } from "../../results/exclusions/suspects.ts";
import { Table } from "../ui/table.tsx";
import { useProject } from "../workspace-context.ts";
import { ExcludeDialog } from "./exclude-dialog.tsx";

interface Props {
  agent: string;
  suspects: Suspects;
  onDone(message: string): void;
}

export function SuspectTables({ suspects: { minutes, values, usualPerMinute }, ...dialog }: Props) {
  const { goals } = useProject();
  if (!minutes.length) return <p class="muted">No events of this test are stored.</p>;
  return (
    <>
      <h3>The busiest minutes</h3>
      <p class="muted">
        A usual minute has {formatNumber(usualPerMinute)}. Made-up visitors are often all in one variation.
      </p>
      <Table label="Busiest minutes" heads={["Arrived", ["Visitors", "number"], "By variation", "Action"]}>
        {minutes.map(({ minute, selections, choices }) => (
          <tr key={minute}>
            <td>{minute}</td>
            <td class="number">{formatNumber(selections)}</td>
            <td>
              {Object.entries(choices)
                .map(([code, count]) => `${code}: ${formatNumber(count)}`)
                .join(", ")}
            </td>
            <td>
              <ExcludeDialog
                label="Exclude"
                suggestion={{ from: minute, thru: minute, arrived: true }}
                {...dialog}
              />
            </td>
          </tr>
        ))}
      </Table>
      {values.length > 0 && (
        <>
          <h3>The largest values</h3>
          <Table label="Largest values" heads={["When", ["Value", "number"], "Goal", "Visitor", "Action"]}>
            {values.map(({ visitor, goal, value, time }) => (
              <tr key={`${visitor} ${time} ${value}`}>
                <td>{time}</td>
                <td class="number">{formatNumber(value, 2)}</td>
                <td>{goals.find(({ code }) => code === goal)?.name || goal}</td>
                <td class="wrap">
                  <code>{visitor}</code>
                </td>
                <td>
                  <ExcludeDialog label="Exclude" suggestion={{ visitor }} {...dialog} />
                </td>
              </tr>
            ))}
          </Table>
        </>
      )}
    </>
  );
}
