import { useRef, useState } from "preact/hooks";
import { formatNumber } from "../../base/format.ts";
import type { status } from "../../results/reporting/status.ts";
import type { Report } from "../../results/stats/report.ts";
import { agentPath, codeFor, newAgent } from "../agent/model.ts";
import { isPublic, StageBadge, stageOf } from "../agent/stage.tsx";
import { get, request } from "../api.ts";
import { useLoad, useProject } from "../hooks.ts";
import { VERDICT_KINDS } from "../results/results.tsx";
import { go } from "../router.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Empty, Loaded, Page } from "../ui/parts.tsx";
import { TagCard } from "./install.tsx";

const ORDER = ["live", "qa", "paused", "shipped", "stopped"];

function Trend({ values = [] }: { values?: number[] }) {
  const most = Math.max(1, ...values);
  return (
    <svg
      class="trend"
      viewBox={`0 0 ${values.length * 7} 30`}
      role="img"
      aria-label={`Visitors on each of the last ${values.length} days: ${values.join(", ")}`}
    >
      {values.map((value, index) => {
        const height = 1 + (29 * value) / most;
        return <rect key={index} x={index * 7} y={30 - height} width="5" height={height} rx="1" />;
      })}
    </svg>
  );
}

function NewAgent() {
  const project = useProject();
  const [name, setName] = useState("");
  const [url, setUrl] = useState("");
  async function create(comment: string) {
    const code = codeFor("a", name, project.agents);
    await request("PUT", agentPath(code), {
      body: newAgent(code, name, url),
      etag: null,
      comment: comment || "Created",
    });
    await project.reload();
    go(`/agents/${code}`);
  }
  return (
    <DialogButton label="New test" kind="primary" title="New test" verb="Create" onSubmit={create}>
      <TextField label="Name" required placeholder="Shorter headline" value={name} onChange={setName} />
      <TextField
        label="Page to test"
        type="url"
        pattern="https?://.+"
        required
        placeholder="https://example.com/pricing"
        value={url}
        onChange={setUrl}
        hint="It starts in QA: no visitor sees it until you launch."
      />
    </DialogButton>
  );
}

export function AgentsPage() {
  const { agents, hasReported } = useProject();
  // It stays for this visit once it has been shown, so that it can be seen to turn green.
  const isFirstRun = useRef(!hasReported).current;
  const figures = useLoad(
    () => Promise.all([get<Report>("results"), get<Awaited<ReturnType<typeof status>>>("/~/report/status")]),
    "",
    15_000,
  );
  const sorted = agents.toSorted((a, b) => ORDER.indexOf(stageOf(a)) - ORDER.indexOf(stageOf(b)));

  return (
    <Page title="Tests" actions={<NewAgent />}>
      {isFirstRun && <TagCard />}
      {!agents.length && (
        <Empty title="No tests yet">
          Choose “New test”, name a page of your site, and change it by pointing and clicking.
        </Empty>
      )}
      <Loaded from={figures}>
        {([report, trends]) => (
          <ul class="list">
            {sorted.map((agent) => {
              const { code } = agent;
              const result = report.agents[code];
              const visitors = Object.values(result?.choices ?? {}).reduce(
                (sum, choice) => sum + choice.visitors,
                0,
              );
              return (
                <li key={code} class="agent-row">
                  <div>
                    <a
                      class="row-title stretched"
                      href={`#/agents/${code}/${visitors ? "results" : "setup"}`}
                    >
                      {agent.name || code}
                    </a>
                    <div class="row">
                      <StageBadge agent={agent} />
                      {agent.flag && <span class="badge">Flag</span>}
                      {agent.isAdaptive && <span class="badge">Adaptive</span>}
                    </div>
                  </div>
                  <div class="figure">
                    <strong>{formatNumber(visitors)}</strong>
                    <small class="muted">{visitors === 1 ? "visitor" : "visitors"}</small>
                  </div>
                  <Trend values={trends[code]?.trends.sessionCount} />
                  <p class={`sentence ${result ? VERDICT_KINDS[result.verdict.outcome] : ""}`}>
                    {visitors || isPublic(agent) ? result?.verdict.sentence : "Not launched yet."}
                  </p>
                </li>
              );
            })}
          </ul>
        )}
      </Loaded>
    </Page>
  );
}
