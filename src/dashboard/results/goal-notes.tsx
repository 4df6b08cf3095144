import { formatNumber } from "../../base/format.ts";
import type { GoalNotes } from "../../results/stats/goal-notes.ts";
import { Card } from "../ui/card.tsx";
import { type Head, Table } from "../ui/table.tsx";
import type { View } from "./measure.ts";

interface Note {
  what: string;
  effect: string;
  countIn(notes: GoalNotes): number;
}

const NOTES: Note[] = [
  {
    what: "No amount",
    effect: "A conversion worth nothing. Send the amount with the goal, or turn the goal's value off.",
    countIn: ({ problems }) => problems.missing,
  },
  {
    what: "Unreadable amount",
    effect: "A conversion worth nothing. Send a plain number, such as 1299.5.",
    countIn: ({ problems }) => problems.unreadable,
  },
  {
    what: "Currency with no rate",
    effect: 'A conversion worth nothing. Add the currency to "rates" in waxwing.json.',
    countIn: ({ problems }) => problems.noRate,
  },
  {
    what: "Past the limit",
    effect: "Not counted. Raise the goal's limit if a visitor's repeats should count.",
    countIn: ({ leftOut }) => leftOut.limit,
  },
  {
    what: "Outside the range",
    effect: "Not counted. Widen the goal's range if such amounts are real.",
    countIn: ({ leftOut }) => leftOut.range,
  },
  {
    what: "After the window",
    effect: "Not counted. Lengthen the goal's window if they should count.",
    countIn: ({ leftOut }) => leftOut.window,
  },
  {
    what: "Above the cap",
    effect: "Counted as the cap, so that one huge order cannot decide the test.",
    countIn: ({ capped }) => capped,
  },
];

/** How often the goal of the verdict lacked its amount or was left out, if it ever did. */
export function GoalNotesCard({ agent, result: { choices, goal = "" } }: Omit<View, "measure">) {
  const countOf = (note: Note, choice: string) => {
    const notes = choices[choice]?.goals[goal];
    return notes ? note.countIn(notes) : 0;
  };
  const found = NOTES.filter((note) => agent.choices.some(({ code }) => countOf(note, code)));
  if (!found.length) return null;
  const heads: Head[] = [
    "Goals",
    ...agent.choices.map(({ code, name }): Head => [name ? `${name} (${code})` : code, "number"]),
    "What it means",
  ];
  return (
    <Card
      title="Not fully counted"
      hint="Repeats past a limit are normal. The other kinds can make the comparison unfair, if one variation has many more."
    >
      <Table label="Not fully counted" heads={heads}>
        {found.map((note) => (
          <tr key={note.what}>
            <th scope="row">{note.what}</th>
            {agent.choices.map(({ code }) => (
              <td key={code} class="number">
                {formatNumber(countOf(note, code))}
              </td>
            ))}
            <td class="wrap">{note.effect}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
