import { useQuery } from "@tanstack/preact-query";
import type { AgentDraft } from "../agent/draft.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import { agentResultsQuery, exportHref, type ResultFilters } from "../api/results.ts";
import { BadData } from "../exclusions/bad-data.tsx";
import { credits } from "../goals/model.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Empty } from "../ui/empty.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { useSplit } from "./by-segment.tsx";
import { Figures } from "./figures.tsx";
import { FilterBar, useResultFilters } from "./filter-bar.tsx";
import { type Goal, measureOf, type View } from "./measure.ts";
import { Planner } from "./planner.tsx";
import { VerdictSummary } from "./verdict.tsx";

interface DetailsProps extends View {
  goals: Goal[];
  filters: ResultFilters;
}

function Downloads({ agent, filters }: Pick<DetailsProps, "agent" | "filters">) {
  const canEdit = useCanEdit();
  const { dataset, from, thru } = filters;
  const query = { agent: agent.code, from, thru, dataset };
  return (
    <>
      <a class="button" download href={exportHref("results", { ...filters, agent: agent.code })}>
        Download CSV
      </a>
      <a class="button" download href={exportHref("aggregates", query)}>
        Raw counts
      </a>
      {canEdit && (
        <a class="button" download href={exportHref("events", query)}>
          Events
        </a>
      )}
    </>
  );
}

function Details({ filters, ...view }: DetailsProps) {
  if (Object.values(view.result.choices).some(({ visitors }) => visitors))
    return (
      <Figures {...view}>
        <Downloads agent={view.agent} filters={filters} />
      </Figures>
    );
  return (
    <Empty title="No visitors here yet">
      {Object.keys(filters).length
        ? "Try another data set, other dates or fewer filters."
        : "They appear within seconds of the launch. Visits through preview links are in the QA data set."}
    </Empty>
  );
}

export function Results({ agent, draft }: { agent: AgentSummary; draft?: AgentDraft }) {
  const goals = useProject().goals.filter((goal) => credits(goal, agent.code));
  const filters = useResultFilters(goals).values;
  const { by } = useSplit();
  const query = useQuery(agentResultsQuery(agent.code, { ...filters, by }));
  const goal = goals.find(({ code }) => code === query.data?.goal);
  const view = query.data && { agent, result: query.data, measure: measureOf(goal, query.data) };
  // The draft holds the goals too, and a save that was based on the old ones would be refused.
  const refreshDraft = () => draft?.isDirty || draft?.reset();
  // The filters are there without figures too, so that one which the server refuses can be changed.
  return (
    <>
      <Loaded from={query}>
        {(result) => (
          <VerdictSummary result={result} goalName={goal?.name ?? goal?.code} onGoalSaved={refreshDraft} />
        )}
      </Loaded>
      <FilterBar goals={goals} judgedBy={goal?.code} />
      <Boundary>
        {view && <Details {...view} goals={goals} filters={filters} />}
        {view && !filters.dataset && <BadData agent={agent.code} />}
        {view && <Planner key={view.measure.isValued} {...view} draft={draft} />}
      </Boundary>
    </>
  );
}
