import type { ComponentChildren } from "preact";
import { formatChance, formatLift, formatNumber, formatPercent } from "../../base/format.ts";
import type { Slice } from "../../results/stats/breakdown.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import type { AgentResults } from "../api/results.ts";
import { Card } from "../ui/card.tsx";
import { type Head, Table } from "../ui/table.tsx";
import { Chart } from "./chart.tsx";
import { IntervalBar, reachOf } from "./interval-bar.tsx";

export interface View {
  agent: AgentSummary;
  result: AgentResults;
  /** Whether the goal is a value or repeats, so that a mean says more than a rate. */
  isValued: boolean;
}

const formatMean = (isValued: boolean) => (mean: number) =>
  isValued ? formatNumber(mean, 2) : formatPercent(mean);

function ComparisonRows({
  agent,
  slice,
  isValued,
  reach,
  isTrusted,
  trait,
}: Omit<View, "result"> & { slice: Slice; reach: number; isTrusted: boolean; trait?: string }) {
  return (
    <>
      {agent.choices.map(({ code, name }, index) => {
        const row = slice[code];
        return (
          row && (
            <tr key={code}>
              {trait && !index && (
                <th scope="rowgroup" rowSpan={agent.choices.length}>
                  {trait}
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

export function Figures({ agent, result, isValued, children }: View & { children: ComponentChildren }) {
  const { days, traits, health, goal = "", choices } = result;
  const overall = Object.fromEntries(
    Object.entries(choices).flatMap(([code, { visitors, goals }]) =>
      goals[goal] ? [[code, { ...goals[goal], visitors }]] : [],
    ),
  );
  const measure = isValued ? "Per visitor" : "Rate";
  const heads: Head[] = [
    "Variation",
    ["Visitors", "number"],
    ["Conversions", "number"],
    [measure, "number"],
    ["Lift", "number"],
    ["Likely range of the lift", "bar"],
    ["Chance to beat", "number"],
  ];
  const reachIn = (...slices: Slice[]) =>
    reachOf(slices.flatMap((slice) => Object.values(slice).map(({ ofMean }) => ofMean)));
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
        <Table label="Variations" heads={heads}>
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
      <Card
        title="Over time"
        hint={`${isValued ? "Value per visitor" : "Conversion rate"} of everyone so far. A goal counts on the day when its visitor entered the test.`}
      >
        {days.length > 1 ? (
          <Chart
            label={`${measure} over time`}
            days={days.map(({ day }) => day)}
            series={series}
            format={formatMean(isValued)}
          />
        ) : (
          <p class="muted">The chart starts on the second day.</p>
        )}
      </Card>
      <Card
        title="By trait"
        hint="Among many groups, one will stand out by chance. Take these as ideas for the next test."
      >
        {traits.length ? (
          <Table label="Traits" heads={["Trait", ...heads]}>
            {traits.map(({ trait, choices: slice }) => (
              <ComparisonRows
                key={trait}
                trait={trait}
                agent={agent}
                slice={slice}
                isValued={isValued}
                reach={reachIn(...traits.map((each) => each.choices))}
                isTrusted={false}
              />
            ))}
          </Table>
        ) : (
          <p class="muted">
            These visitors have no traits. A page can send them, or a targeting rule can add them.
          </p>
        )}
      </Card>
    </>
  );
}
