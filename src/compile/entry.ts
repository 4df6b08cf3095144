import { hash32 } from "../core/hash32.ts";
import { type Agent, changeSetsOf, declaredTraits, hasClientApi, type Project } from "../project/project.ts";
import type { Action } from "../project/schema/actions.ts";
import { compileAgent } from "./agents.ts";
import type { Bundle } from "./bundle/bundle.ts";
import { arrow, Code, call, emit } from "./emit.ts";
import { compileFlags } from "./flags.ts";
import { compileGoals } from "./goals.ts";
import { compileIntegrations } from "./integrations.ts";
import { FEATURES, Program } from "./program.ts";
import { compileExecute, compileRules } from "./runtime.ts";
import { compileTriggers } from "./triggers.ts";

function compileViews(program: Program, { settings }: Project, agents: Agent[]): Code[] {
  const used = new Set(agents.flatMap(changeSetsOf).flatMap((changeSet) => changeSet.vstates));
  return settings.viewStates.flatMap(({ code, on }) => {
    const listener = (name: string) => () => call(program.import("snippet/views", name), code);
    return on && used.has(code)
      ? compileTriggers(program, on, {
          kind: "view",
          onEvent: listener("viewAfter"),
          onState: listener("viewWhile"),
        })
      : [];
  });
}

/** An endpoint is a URL or a path, and so is its folder. */
function folderOf(endpoint: string): string {
  const { href, pathname } = new URL(".", new URL(endpoint, "https://site.invalid"));
  return href.startsWith("https://site.invalid/") ? pathname : href;
}

/** The values of `WITH` and `SETTINGS`, once the program is complete. */
export function constantsOf(
  program: Program,
  { settings }: Pick<Project, "settings">,
  { qaFile = "", besideDashboard }: Partial<EntryOptions> = {},
): Record<string, string> {
  const values = {
    endpoint: settings.endpoint,
    endpointFolder: folderOf(settings.endpoint),
    global: settings.global,
    prehideMs: settings.prehideMs,
    qaFile,
    dashboards: [settings.dashboardUrl, besideDashboard && "./"].filter(Boolean),
    tokenCheck: hash32(settings.previewToken ?? ""),
    cookieDomain: settings.cookieDomain?.replace(/^\./, "").toLowerCase() ?? "",
    linkDomains: settings.linkDomains ?? [],
    rates: settings.rates,
    dataLayer: settings.dataLayer ?? "dataLayer",
    attributes: program.attributes && [...program.attributes],
    traits: declaredTraits(settings),
  };
  return Object.fromEntries([
    ...FEATURES.map((feature) => [`WITH.${feature}`, String(program.features.has(feature))]),
    ...Object.entries(values).map(([name, value]) => [`SETTINGS.${name}`, emit(value)]),
  ]);
}

export interface EntryOptions {
  extFiles: Map<Action, string>;
  /** For the public script: where it finds the QA build. Without this, the QA build is written. */
  qaFile?: string;
  standInFor?: string[];
  besideDashboard?: boolean;
}

/** Writes the entry module of a project's script. What it does not import or switch on is left out. */
export function writeEntry(
  project: Project,
  agents: Agent[],
  { extFiles, qaFile, standInFor = [], besideDashboard }: EntryOptions,
): Bundle {
  const { settings } = project;
  const program = new Program(project.vocabulary);
  program.standInFor = standInFor;
  // Watching lets the QA build tell what an agent changed.
  if (!qaFile) program.features.add("qa").add("watch");
  program.using("collector", /\/events\/?(\?|$)/.test(settings.endpoint));
  program.using("previewToken", settings.previewToken);
  program.using("consentRequired", settings.consent === "required");
  program.using("doNotTrack", settings.doNotTrack);
  program.using("cookieDomain", settings.cookieDomain);
  program.using("links", !!settings.linkDomains?.length);
  program.using("privacyControl", settings.globalPrivacyControl === "tracking");
  program.using("dataLayer", settings.dataLayer);
  program.using("traits", settings.traits);

  const execute = program.using("api", hasClientApi(project)) ? new Code("execute") : undefined;
  const rules = compileRules(program, project);
  const compiled = agents.map((agent) =>
    compileAgent(program, agent, { extFiles, global: settings.global, hydration: settings.hydration }),
  );
  const flags = compileFlags(program, project, execute);
  const starters = [...compileIntegrations(program, project), ...compileViews(program, project, agents)];
  program.using("starters", starters.length > 0);
  const { goals, triggers } = compileGoals(program, project, agents);
  if (program.features.has("hasText"))
    triggers.push(
      arrow(call(program.import("snippet/page/follow-text", "followText"), program.textTargets())),
    );
  const apis = execute
    ? [call(program.import("snippet/api/client-api", "clientApi"), execute), ...flags]
    : flags;
  const declarations = {
    agents: compiled,
    goals,
    execute: execute && compileExecute(program, project),
  };
  // A text change hides elements by their style, which development builds of frameworks then compare.
  if (program.features.has("attributes")) program.observe(["style"]);
  program.deriveFeatures();
  const start = call(
    qaFile ? program.import("snippet/start", "start") : program.import("snippet/tools/qa/start", "startQa"),
    new Code("agents"),
    new Code("goals"),
    starters,
    triggers,
    ...(apis.length > 1 ? [call(new Code("Object.assign"), ...apis)] : apis),
  );
  return {
    source: program.source(
      [
        ...Object.entries(declarations).map(([name, value]) => `const ${name} = ${emit(value)};`),
        rules,
        `${start.source};`,
      ].join("\n"),
    ),
    functions: program.functions,
    // Has Chromium compile the script while it downloads, instead of piece by piece on the main thread.
    preamble: "//# allFunctionsCalledOnLoad",
    constants: constantsOf(program, project, { qaFile, besideDashboard }),
  };
}
