import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { getReport } from "../api/results.ts";
import { keptDraft } from "../editor/record.ts";
import { useEditor } from "../editor/use-editor.ts";
import { Results } from "../results/results.tsx";
import { hrefOf } from "../routing/routes.ts";
import { useLeaveGuard } from "../routing/use-leave-guard.ts";
import { Boundary } from "../ui/boundary.tsx";
import { RevisionHistory } from "../ui/history.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { NotFound } from "../ui/not-found.tsx";
import { Notice } from "../ui/notice.tsx";
import { Page } from "../ui/page.tsx";
import { SaveBar } from "../ui/save-bar.tsx";
import { useDraft } from "../use-draft.ts";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { agentSource, type SavedAgent } from "./draft.ts";
import { Lifecycle } from "./lifecycle.tsx";
import { Setup } from "./setup.tsx";
import { type AgentSummary, isPublic, StageBadge } from "./stage.tsx";

const TABS = { setup: "Setup", results: "Results", history: "History" };

function Editable({ summary, saved, tab }: { summary: AgentSummary; saved: SavedAgent; tab: string }) {
  const { code } = summary;
  const canEdit = useCanEdit();
  const [kept] = useState(() => (canEdit ? keptDraft(code) : undefined));
  const draft = useDraft(saved, agentSource(code), kept);
  const report = useQuery({
    // Read anew on each tab, so that the dialog for shipping agrees with the results that were just seen.
    queryKey: ["report", tab],
    queryFn: getReport,
    placeholderData: keepPreviousData,
  });
  const { status, open: edit } = useEditor(draft, summary);
  useLeaveGuard(draft.isDirty, hrefOf("agent", { code }));

  const shown = Object.hasOwn(TABS, tab) ? tab : "setup";
  return (
    <Page
      title={summary.name || code}
      lead={
        <>
          <StageBadge agent={summary} /> <code>{code}</code>
        </>
      }
      actions={<Lifecycle summary={summary} draft={draft} verdict={report.data?.agents[code]?.verdict} />}
    >
      <nav class="tabs" aria-label="This test">
        {Object.entries(TABS).map(([name, label]) => (
          <a
            key={name}
            class="tab"
            href={hrefOf("agent", { code, tab: name })}
            aria-current={name === shown ? "page" : undefined}
          >
            {label}
          </a>
        ))}
      </nav>
      {status && <Notice kind={status.kind}>{status.text}</Notice>}
      <Boundary key={shown}>
        {shown === "setup" && <Setup draft={draft} onOpenEditor={edit} />}
        {shown === "results" && <Results agent={summary} draft={draft} />}
        {shown === "history" && (
          <RevisionHistory
            of={{ kind: "agent", code }}
            etag={draft.saved.agent.etag}
            onRestored={draft.reset}
          />
        )}
      </Boundary>
      <SaveBar
        draft={draft}
        note={
          isPublic(summary) ? "Visitors get them as soon as you save." : "Save them to preview or launch."
        }
      />
    </Page>
  );
}

function FileAgent({ summary, tab }: { summary: AgentSummary; tab: string }) {
  const saved = useQuery({ queryKey: ["agent", summary.code], queryFn: agentSource(summary.code).load });
  return <Loaded from={saved}>{(data) => <Editable summary={summary} saved={data} tab={tab} />}</Loaded>;
}

export function AgentPage({ code, tab }: { code: string; tab: string }) {
  const summary = useProject().agents.find((agent) => agent.code === code);
  if (!summary)
    return (
      <NotFound title={`There is no test "${code}"`}>
        <a href={hrefOf("agents")}>Go to your tests</a>
      </NotFound>
    );
  if (!summary.flag) return <FileAgent summary={summary} tab={tab} />;
  return (
    <Page
      title={summary.name || code}
      lead={
        <>
          <StageBadge agent={summary} />{" "}
          <span>
            An experiment of the flag <a href={hrefOf("flag", { key: summary.flag })}>{summary.flag}</a>
          </span>
        </>
      }
    >
      <Results agent={summary} />
    </Page>
  );
}
