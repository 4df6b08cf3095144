import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/parts.css";
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Overview } from "../server/admin/overview.ts";
import { AgentPage } from "./agent/agent-page.tsx";
import { AgentsPage } from "./agent/agents-page.tsx";
import { canEdit, get, request, type Session, setSession } from "./api.ts";
import { DataPage } from "./data/data-page.tsx";
import { FlagPage } from "./flags/flag-page.tsx";
import { FlagsPage } from "./flags/flags-page.tsx";
import { GoalsPage } from "./goals/goals-page.tsx";
import { ProjectContext, useLoad } from "./hooks.ts";
import { InstallPage } from "./install/install-page.tsx";
import { useRoute } from "./router.ts";
import { SignIn } from "./shell/sign-in.tsx";
import { Loaded } from "./ui/loaded.tsx";
import { Logo } from "./ui/logo.tsx";
import { NotFound } from "./ui/not-found.tsx";
import { Notice } from "./ui/notice.tsx";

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

function Workspace({ onSignOut }: { onSignOut(): void }) {
  const route = useRoute();
  const [isWaiting, setWaiting] = useState(false);
  const overview = useLoad(() => get<Overview>("overview"), "", isWaiting ? 2000 : 20_000);
  const { data: project, reload } = overview;
  useEffect(() => setWaiting(project?.hasReported === false), [project]);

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
          {!canEdit() && <span class="badge">Read only</span>}
          <button type="button" class="quiet" onClick={onSignOut}>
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
            <ProjectContext.Provider value={{ ...data, reload }}>
              <Routed route={route} />
            </ProjectContext.Provider>
          )}
        </Loaded>
      </main>
    </>
  );
}

function App() {
  const [hasExpired, setExpired] = useState(false);
  const session = useLoad(async () => {
    const found = await get<Session | null>("/session");
    setSession(found ?? undefined, () => setExpired(true));
    setExpired(false);
    return { found };
  });
  const found = session.data?.found;
  const signOut = () => request("DELETE", "/session").then(session.reload, session.reload);
  if (!session.data)
    return (
      <main>
        <Loaded from={session}>{() => null}</Loaded>
      </main>
    );
  // An expired session only hides the workspace, so that unsaved work is still there after signing in.
  return (
    <>
      {(!found || hasExpired) && <SignIn hasExpired={hasExpired} onDone={session.reload} />}
      {found && (
        <div hidden={hasExpired}>
          <Workspace key={found.role} onSignOut={signOut} />
        </div>
      )}
    </>
  );
}

render(<App />, document.getElementById("app") as HTMLElement);
