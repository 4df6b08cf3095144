import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { formatNumber } from "../../base/format.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import { agentResultsQuery, exportHref } from "../api/results.ts";
import { credits } from "../goals/model.ts";
import { Empty } from "../ui/empty.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Notice } from "../ui/notice.tsx";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { Figures } from "./figures.tsx";
import { Planner } from "./planner.tsx";
import { VERDICT_KINDS } from "./verdict-kinds.ts";

const DATASET_NAMES: Record<string, string> = {
  production: "Production",
  qa: "QA",
  "first-party": "First-party upload",
};

type Filters = Partial<Record<"from" | "thru" | "dataset" | "goal" | "traits", string>>;

export function Results({ agent }: { agent: AgentSummary }) {
  const canEdit = useCanEdit();
  const project = useProject();
  const [filters, setFilters] = useState<Filters>({});
  const query = Object.values(filters).some(Boolean);
  const loading = useQuery(agentResultsQuery(agent.code, filters));
  const filter = (name: keyof Filters) => ({
    value: filters[name],
    onChange: (value: string) => setFilters({ ...filters, [name]: value }),
  });
  const goals = project.goals.filter((goal) => credits(goal, agent.code));
  const download = (kind: "aggregates" | "events") =>
    exportHref(kind, {
      agent: agent.code,
      from: filters.from,
      thru: filters.thru,
      dataset: filters.dataset || undefined,
    });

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
                {canEdit && (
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
