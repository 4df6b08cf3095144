import type { ComponentChildren } from "preact";
import { formatNumber } from "../../base/format.ts";
import { Card } from "../ui/card.tsx";
import { Table } from "../ui/table.tsx";
import { BySegment } from "./by-segment.tsx";
import { Chart } from "./chart.tsx";
import {
  ComparisonRows,
  comparisonHeads,
  formatMean,
  GroupTable,
  measureName,
  reachIn,
  type View,
} from "./comparison-table.tsx";
import { GoalNotesCard } from "./goal-notes.tsx";

export function Figures({ agent, result, isValued, children }: View & { children: ComponentChildren }) {
  const { days, traits, health, goal = "", choices } = result;
  const overall = Object.fromEntries(
    Object.entries(choices).flatMap(([code, { visitors, goals }]) =>
      goals[goal] ? [[code, { ...goals[goal], visitors }]] : [],
    ),
  );
  const series = agent.choices.map(({ code, name }) => ({
    label: name ? `${name} (${code})` : code,
    values: days.map(({ choices: slice }) => (slice[code]?.visitors ? slice[code].mean : null)),
  }));
  const adaptive = Object.values(choices).reduce((sum, choice) => sum + choice.adaptive, 0);

  return (
    <>
      <Card
        title="Variations"
        actions={children}
        hint="The range holds with 95% confidence however often you look. The chance to beat the control does not, so go by the verdict."
      >
        <Table label="Variations" heads={comparisonHeads(isValued)}>
          <ComparisonRows
            agent={agent}
            slice={goal ? overall : (days.at(-1)?.choices ?? {})}
            isValued={isValued}
            reach={reachIn(overall)}
            isTrusted={!health.some(({ blocking }) => blocking)}
          />
        </Table>
        {adaptive > 0 && (
          <p class="muted">
            Learned weights placed {formatNumber(adaptive)} of these visitors. Lifts come from the others, who
            were placed at random.
          </p>
        )}
      </Card>
      <GoalNotesCard agent={agent} result={result} />
      <Card
        title="Over time"
        hint={`${isValued ? "Value per visitor" : "Conversion rate"} of everyone so far. A goal counts on the day when its visitor entered the test.`}
      >
        {days.length > 1 ? (
          <Chart
            label={`${measureName(isValued)} over time`}
            days={days.map(({ day }) => day)}
            series={series}
            format={formatMean(isValued)}
          />
        ) : (
          <p class="muted">The chart starts on the second day.</p>
        )}
      </Card>
      <BySegment agent={agent} result={result} isValued={isValued} />
      <Card
        title="By trait"
        hint="Among many groups, one will stand out by chance. Take these as ideas for the next test."
      >
        {traits.length ? (
          <GroupTable
            label="Traits"
            head="Trait"
            groups={traits.map(({ trait, choices: slice }) => ({ name: trait, choices: slice }))}
            agent={agent}
            isValued={isValued}
          />
        ) : (
          <p class="muted">
            These visitors have no traits. A page can send them, or a targeting rule can add them.
          </p>
        )}
      </Card>
    </>
  );
}
