import { useQuery } from "@tanstack/preact-query";
import { useRef } from "preact/hooks";
import { formatNumber } from "../../base/format.ts";
import { getReport, getStatus } from "../api/results.ts";
import { TagCard } from "../install/tag-card.tsx";
import { kindOf } from "../results/verdict-kinds.ts";
import { hrefOf } from "../routing/routes.ts";
import { Empty } from "../ui/empty.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Page } from "../ui/page.tsx";
import { useProject } from "../workspace-context.ts";
import { NewAgent } from "./new-agent.tsx";
import { type AgentSummary, isPublic, type Stage, StageBadge, stageOf } from "./stage.tsx";
import { Trend } from "./trend.tsx";

const REFRESH_MS = 15_000;
const ORDER: Stage[] = ["live", "qa", "paused", "shipped", "stopped"];

type Figures = [Awaited<ReturnType<typeof getReport>>, Awaited<ReturnType<typeof getStatus>>];

function AgentRow({ agent, figures }: { agent: AgentSummary; figures?: Figures }) {
  const [report, trends] = figures ?? [];
  const { code } = agent;
  const result = report?.agents[code];
  const visitors = Object.values(result?.choices ?? {}).reduce((sum, choice) => sum + choice.visitors, 0);
  return (
    <li class="agent-row">
      <div>
        <a class="row-title stretched" href={hrefOf("agent", { code, tab: visitors ? "results" : "setup" })}>
          {agent.name || code}
        </a>
        <div class="row">
          <StageBadge agent={agent} />
          {agent.flag && <span class="badge">Flag</span>}
          {agent.isAdaptive && <span class="badge">Adaptive</span>}
        </div>
      </div>
      {trends && (
        <>
          <div class="figure">
            <strong>{formatNumber(visitors)}</strong>
            <small class="muted">{visitors === 1 ? "visitor" : "visitors"}</small>
          </div>
          <Trend values={trends[code]?.trends.sessionCount} />
          <p class={`sentence ${result ? kindOf(result.verdict) : ""}`}>
            {visitors || isPublic(agent) ? result?.verdict.sentence : "Not launched yet."}
          </p>
        </>
      )}
    </li>
  );
}

export function AgentsPage() {
  const { agents, hasReported, isDatabaseDown } = useProject();
  // It stays for this visit once it has been shown, so that it can be seen to turn green.
  const isFirstRun = useRef(!hasReported).current;
  const figures = useQuery({
    queryKey: ["report and status"],
    queryFn: () => Promise.all([getReport(), getStatus()]),
    refetchInterval: REFRESH_MS,
  });
  const sorted = agents.toSorted((a, b) => ORDER.indexOf(stageOf(a)) - ORDER.indexOf(stageOf(b)));
  const list = (data?: Figures) => (
    <ul class="list">
      {sorted.map((agent) => (
        <AgentRow key={agent.code} agent={agent} figures={data} />
      ))}
    </ul>
  );

  return (
    <Page title="Tests" actions={<NewAgent />}>
      {isFirstRun && <TagCard />}
      {!agents.length && (
        <Empty title="No tests yet">
          Choose “New test”, name a page of your site, and change it by pointing and clicking.
        </Empty>
      )}
      {!isDatabaseDown && <Loaded from={figures}>{list}</Loaded>}
      {/* The way to Stop is through this list, so it does not depend on the figures. */}
      {(isDatabaseDown || (figures.error && !figures.data)) && list()}
    </Page>
  );
}
