import type { VNode } from "preact";
import { AgentPage } from "../agent/agent-page.tsx";
import { AgentsPage } from "../agent/agents-page.tsx";
import { DataPage } from "../data/data-page.tsx";
import { PublishPage } from "../editor/publish-page.tsx";
import { FlagPage } from "../flags/flag-page.tsx";
import { FlagsPage } from "../flags/flags-page.tsx";
import { GoalsPage } from "../goals/goals-page.tsx";
import { InstallPage } from "../install/install-page.tsx";
import { hrefOf, type ParamsOf, type Route, type RouteName } from "../routing/routes.ts";
import { NotFound } from "../ui/not-found.tsx";

interface PageEntry<Name extends RouteName> {
  /** The link in the header that stands for it. */
  section: keyof typeof SECTIONS;
  render(params: ParamsOf<Name>): VNode;
}

/** The links in the header. */
export const SECTIONS = { agents: "Tests", goals: "Goals", flags: "Flags", data: "Data", install: "Install" };

// A key starts a page afresh for another definition, so that it cannot inherit a draft.
export const PAGES: { [Name in RouteName]: PageEntry<Name> } = {
  agents: { section: "agents", render: () => <AgentsPage /> },
  agent: {
    section: "agents",
    render: ({ code, tab = "" }) => <AgentPage key={code} code={code} tab={tab} />,
  },
  goals: { section: "goals", render: () => <GoalsPage /> },
  flags: { section: "flags", render: () => <FlagsPage /> },
  flag: { section: "flags", render: ({ key }) => <FlagPage key={key} flagKey={key} /> },
  data: { section: "data", render: () => <DataPage /> },
  install: { section: "install", render: () => <InstallPage /> },
  publish: { section: "agents", render: ({ channel }) => <PublishPage channel={channel} /> },
};

export function RoutedPage<Name extends RouteName>({ route }: { route: Route<Name> | undefined }) {
  if (route) return PAGES[route.name].render(route.params);
  return (
    <NotFound title="There is no such page">
      <a href={hrefOf("agents")}>Go to your tests</a>
    </NotFound>
  );
}
