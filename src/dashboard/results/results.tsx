import { useQuery } from "@tanstack/preact-query";
import type { AgentSummary } from "../agent/stage.tsx";
import type { Overview } from "../api/project.ts";
import { type AgentResults, agentResultsQuery, exportHref, type ResultFilters } from "../api/results.ts";
import { credits } from "../goals/model.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Empty } from "../ui/empty.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { useSplit } from "./by-segment.tsx";
import { Figures } from "./figures.tsx";
import { FilterBar, useResultFilters } from "./filter-bar.tsx";
import { Planner } from "./planner.tsx";
import { VerdictSummary } from "./verdict.tsx";

interface DetailsProps {
  agent: AgentSummary;
  result: AgentResults;
  goal?: Overview["goals"][number];
  filters: ResultFilters;
}

function Downloads({ agent, filters: { dataset, from, thru } }: Pick<DetailsProps, "agent" | "filters">) {
  const canEdit = useCanEdit();
  const query = { agent: agent.code, from, thru, dataset };
  return (
    <>
      <a class="button" download href={exportHref("aggregates", query)}>
        Download CSV
      </a>
      {canEdit && (
        <a class="button" download href={exportHref("events", query)}>
          Events
        </a>
      )}
    </>
  );
}

function Details({ agent, result, goal, filters }: DetailsProps) {
  const choices = Object.values(result.choices);
  // Imported counts may not say how many visitors converted.
  const lacksRate = !!goal && choices.some((choice) => choice.goals[goal.code]?.converted === null);
  const isValued = !!goal && (!!goal.value || goal.limit > 1 || lacksRate);
  return (
    <>
      {choices.some(({ visitors }) => visitors) ? (
        <Figures agent={agent} result={result} isValued={isValued}>
          <Downloads agent={agent} filters={filters} />
        </Figures>
      ) : (
        <Empty title="No visitors here yet">
          {Object.keys(filters).length
            ? "Try another data set, other dates or fewer filters."
            : "They appear within seconds of the launch. Visits through preview links are in the QA data set."}
        </Empty>
      )}
      <Planner
        rate={goal && result.choices[result.control]?.goals[goal.code]?.rate}
        choices={choices.length}
      />
    </>
  );
}

export function Results({ agent }: { agent: AgentSummary }) {
  const goals = useProject().goals.filter((goal) => credits(goal, agent.code));
  const filters = useResultFilters(goals).values;
  const { by } = useSplit();
  const query = useQuery(agentResultsQuery(agent.code, { ...filters, by }));
  const goal = goals.find(({ code }) => code === query.data?.goal);
  // The filters are there without figures too, so that one which the server refuses can be changed.
  return (
    <>
      <Loaded from={query}>
        {(result) => <VerdictSummary result={result} goalName={goal?.name ?? goal?.code} />}
      </Loaded>
      <FilterBar goals={goals} judgedBy={goal?.code} />
      <Boundary>
        {query.data && <Details agent={agent} result={query.data} goal={goal} filters={filters} />}
      </Boundary>
    </>
  );
}
