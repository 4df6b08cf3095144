import { useQuery } from "@tanstack/preact-query";
import { AgentPage } from "../agent/agent-page.tsx";
import { AgentsPage } from "../agent/agents-page.tsx";
import { overviewQuery } from "../api/project.ts";
import { signOut } from "../api/session.ts";
import { DataPage } from "../data/data-page.tsx";
import { FlagPage } from "../flags/flag-page.tsx";
import { FlagsPage } from "../flags/flags-page.tsx";
import { GoalsPage } from "../goals/goals-page.tsx";
import { InstallPage } from "../install/install-page.tsx";
import { useRoute } from "../router.ts";
import { Loaded } from "../ui/loaded.tsx";
import { Logo } from "../ui/logo.tsx";
import { NotFound } from "../ui/not-found.tsx";
import { Notice } from "../ui/notice.tsx";
import { WorkspaceContext } from "../workspace-context.ts";

const REFRESH_MS = 20_000;
/** Whoever has just installed the tag is watching for the first report. */
const FIRST_REPORT_REFRESH_MS = 2000;

const SECTIONS = { agents: "Tests", goals: "Goals", flags: "Flags", data: "Data", install: "Install" };

function Routed({ route: [section = "", code = "", tab = ""] }: { route: string[] }) {
  if (!section || section === "agents")
    return code ? <AgentPage key={code} code={code} tab={tab} /> : <AgentsPage />;
  if (section === "flags") return code ? <FlagPage key={code} flagKey={code} /> : <FlagsPage />;
  const Section = new Map([
    ["goals", GoalsPage],
    ["data", DataPage],
    ["install", InstallPage],
  ]).get(section);
  return Section ? (
    <Section />
  ) : (
    <NotFound title="There is no such page">
      <a href="#/agents">Go to your tests</a>
    </NotFound>
  );
}

export function Workspace({ canEdit }: { canEdit: boolean }) {
  const route = useRoute();
  const overview = useQuery({
    ...overviewQuery,
    refetchInterval: ({ state }) =>
      state.data?.hasReported === false ? FIRST_REPORT_REFRESH_MS : REFRESH_MS,
  });
  const project = overview.data;

  return (
    <>
      <header class="top">
        <a class="brand" href="#/agents">
          <Logo /> Waxwing
        </a>
        <nav aria-label="Main">
          {Object.entries(SECTIONS).map(([name, label]) => (
            <a
              key={name}
              class="section-link"
              href={`#/${name}`}
              aria-current={(route[0] || "agents") === name ? "page" : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
        <div class="row">
          {!canEdit && <span class="badge">Read only</span>}
          <button type="button" class="quiet" onClick={signOut}>
            Sign out
          </button>
        </div>
      </header>
      <main>
        {project?.notice && <Notice kind="info">{project.notice}</Notice>}
        {project?.failure && (
          <Notice
            kind="error"
            title="The project's files have a mistake, so visitors still get the last good version"
          >
            <pre>{project.failure}</pre>
          </Notice>
        )}
        <Loaded from={overview}>
          {(data) => (
            <WorkspaceContext.Provider value={{ project: data, canEdit }}>
              <Routed route={route} />
            </WorkspaceContext.Provider>
          )}
        </Loaded>
      </main>
    </>
  );
}
