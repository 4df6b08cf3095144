import { useQuery } from "@tanstack/preact-query";
import { Code, Database, Flag, FlaskConical, Target } from "lucide";
import { overviewQuery } from "../api/project.ts";
import { signOut } from "../api/session.ts";
import { address } from "../routing/address.ts";
import { hrefOf, matchRoute } from "../routing/routes.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Icon } from "../ui/icon.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Logo } from "../ui/logo.tsx";
import { Notice } from "../ui/notice.tsx";
import { WorkspaceContext } from "../workspace-context.ts";
import { PAGES, RoutedPage, SECTIONS } from "./pages.tsx";
import { Troubles } from "./troubles.tsx";

const ICONS = { agents: FlaskConical, goals: Target, flags: Flag, data: Database, install: Code };

const REFRESH_MS = 20_000;
/** Whoever has just installed the tag is watching for the first report. */
const FIRST_REPORT_REFRESH_MS = 2000;

export function Workspace({ canEdit }: { canEdit: boolean }) {
  const route = matchRoute(address.value.pathname);
  const section = route && PAGES[route.name].section;
  const overview = useQuery({
    ...overviewQuery,
    refetchInterval: ({ state }) =>
      state.data?.hasReported === false ? FIRST_REPORT_REFRESH_MS : REFRESH_MS,
  });
  const project = overview.data;

  return (
    <>
      <header class="top">
        <a class="brand" href={hrefOf("agents")}>
          <Logo /> Waxwing
        </a>
        <nav aria-label="Main">
          {Object.entries(SECTIONS).map(([name, label]) => (
            <a
              key={name}
              class="section-link"
              href={hrefOf(name as keyof typeof SECTIONS)}
              aria-current={name === section ? "page" : undefined}
            >
              <Icon of={ICONS[name as keyof typeof SECTIONS]} />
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
        {project && <Troubles project={project} />}
        <Loaded from={overview}>
          {(data) => (
            <WorkspaceContext.Provider value={{ project: data, canEdit }}>
              {/* The key clears one page's error before the next. The tabs of a test share theirs, and their draft. */}
              <Boundary key={address.value.pathname.split("/", 3).join("/")}>
                <RoutedPage route={route} />
              </Boundary>
            </WorkspaceContext.Provider>
          )}
        </Loaded>
      </main>
    </>
  );
}
