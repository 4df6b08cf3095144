import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { formatChance, formatLift, formatNumber, formatPercent } from "../../format.ts";
import type { Breakdown, Slice } from "../../stats/breakdown.ts";
import type { AgentResult } from "../../stats/report.ts";
import type { Verdict } from "../../stats/verdict.ts";
import { credits } from "../agent/model.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import { canEdit, get, urlOf } from "../api.ts";
import { useLoad, useProject } from "../hooks.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Card, Empty, Loaded, Notice, Table } from "../ui/parts.tsx";
import { Chart } from "./chart.tsx";
import { IntervalBar, reachOf } from "./interval-bar.tsx";
import { Planner } from "./planner.tsx";

const REFRESH_MS = 10_000;
const DATASET_NAMES: Record<string, string> = {
  production: "Production",
  qa: "QA",
  "first-party": "First-party upload",
};

export const VERDICT_KINDS = {
  winner: "good",
  loser: "error",
  untrusted: "warning",
  unknown: "",
} satisfies Record<Verdict["outcome"], string>;

type Filters = Partial<Record<"from" | "thru" | "dataset" | "goal" | "traits", string>>;

interface View {
  agent: AgentSummary;
  result: AgentResult & Breakdown;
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
            <tr key={code} class={index ? "continued" : ""}>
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

function Figures({ agent, result, isValued, children }: View & { children: ComponentChildren }) {
  const { days, traits, health, goal = "", choices } = result;
  const overall = Object.fromEntries(
    Object.entries(choices).flatMap(([code, { visitors, goals }]) =>
      goals[goal] ? [[code, { ...goals[goal], visitors }]] : [],
    ),
  );
  const measure = isValued ? "Per visitor" : "Rate";
  const heads: Parameters<typeof Table>[0]["heads"] = [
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

export function Results({ agent }: { agent: AgentSummary }) {
  const project = useProject();
  const [filters, setFilters] = useState<Filters>({});
  const queryOf = (fields: Filters & { agent?: string }) =>
    new URLSearchParams(Object.entries(fields).filter(([, value]) => value));
  const query = String(queryOf(filters));
  const loading = useLoad(() => get<View["result"]>(`results/${agent.code}?${query}`), query, REFRESH_MS);
  const filter = (name: keyof Filters) => ({
    value: filters[name],
    onChange: (value: string) => setFilters({ ...filters, [name]: value }),
  });
  const goals = project.goals.filter((goal) => credits(goal, agent.code));
  const download = (kind: string) =>
    urlOf(
      `/~/export/${kind}?${queryOf({ agent: agent.code, from: filters.from, thru: filters.thru, dataset: filters.dataset })}`,
    );

  return (
    <Loaded from={loading}>
      {(result) => {
        const goal = goals.find(({ code }) => code === result.goal);
        const choices = Object.entries(result.choices);
        const isValued =
          !!goal &&
          (!!goal.value ||
            goal.limit > 1 ||
            choices.some(([, choice]) => choice.goals[goal.code]?.converted === null));
        const errors = choices.flatMap(([code, { errorMessages }]) =>
          errorMessages
            .slice(0, 3)
            .map(({ message, count }) => `${code}, ${formatNumber(count)} times: ${message}`),
        );
        return (
          <>
            <section class={`verdict ${VERDICT_KINDS[result.verdict.outcome]}`} aria-label="Verdict">
              <span class="muted">Verdict{goal && ` on ${goal.name ?? goal.code}`}</span>
              <p>{result.verdict.sentence}</p>
            </section>
            {result.health.map(({ message, check }) => (
              <Notice key={message} kind={check === "too-little-data" ? "info" : "warning"}>
                {message}
              </Notice>
            ))}
            {errors.length > 0 && (
              <Notice kind="warning" title="Errors in visitors' browsers">
                <pre>{errors.join("\n")}</pre>
              </Notice>
            )}
            <div class="row bottom filters">
              {goal && (
                <SelectField
                  label="Goal"
                  {...filter("goal")}
                  value={goal.code}
                  options={goals.map(({ code, name }) => [code, name ?? code])}
                />
              )}
              <SelectField
                label="Data set"
                {...filter("dataset")}
                value={filters.dataset ?? "production"}
                options={project.datasets.map((name) => [name, DATASET_NAMES[name] ?? name])}
              />
              {project.traits.length > 0 && (
                <SelectField
                  label="Visitors"
                  {...filter("traits")}
                  options={[["", "Everyone"], ...project.traits]}
                />
              )}
              <TextField type="date" label="From" {...filter("from")} />
              <TextField type="date" label="Through" {...filter("thru")} />
            </div>
            {choices.some(([, { visitors }]) => visitors) ? (
              <Figures agent={agent} result={result} isValued={isValued}>
                <a class="button" download href={download("aggregates")}>
                  Download CSV
                </a>
                {canEdit() && (
                  <a class="button" download href={download("events")}>
                    Events
                  </a>
                )}
              </Figures>
            ) : (
              <Empty title="No visitors here yet">
                {query
                  ? "Try another data set or other dates."
                  : "They appear within seconds of the launch. Visits through preview links are in the QA data set."}
              </Empty>
            )}
            <Planner
              rate={goal && result.choices[result.control]?.goals[goal.code]?.rate}
              choices={choices.length}
            />
          </>
        );
      }}
    </Loaded>
  );
}
