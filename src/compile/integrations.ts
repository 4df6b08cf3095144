import { canRunInPage, hasClientApi, isPublic, type Project } from "../project/project.ts";
import type { AnalyticsTool, ConsentPlatform } from "../project/schema/integrations.ts";
import { arrow, Code, call, emit } from "./emit.ts";
import type { Program } from "./program.ts";

const SHOPIFY_METHODS = {
  analytics: "analyticsProcessingAllowed",
  preferences: "preferencesProcessingAllowed",
  marketing: "marketingAllowed",
};

const usualLayerOf = ({ settings }: Project) => settings.dataLayer ?? "dataLayer";

function compilePlatform(program: Program, project: Project, platform: ConsentPlatform): Code {
  program.features.add("consentRequired").add("consentPlatform");
  const follow = (name: string, ...options: unknown[]) =>
    arrow(call(program.import(`snippet/consent/${platform.name}`, name), ...options));
  switch (platform.name) {
    case "google":
      return follow("followGoogle", platform.type, platform.dataLayer ?? usualLayerOf(project));
    case "tcf":
      return follow("followTcf", platform.purposes);
    case "onetrust":
      return follow("followOneTrust", platform.group);
    case "cookiebot":
      return follow("followCookiebot", platform.category);
    case "shopify":
      return follow("followShopify", platform.category, SHOPIFY_METHODS[platform.category]);
  }
}

/** Anyone can read the script, so it has the names of only those agents that it can report. */
function compileNames(program: Program, project: Project): Code {
  const reported = project.agents
    .filter((agent) => agent.diagram || (hasClientApi(project) && canRunInPage(agent)))
    .filter((agent) => program.features.has("qa") || (isPublic(agent) && agent.status === "running"));
  const names = reported.flatMap((agent) => [
    [agent.code, agent.name],
    ...agent.choices.map((choice) => [`${agent.code} ${choice.code}`, choice.name]),
  ]);
  return new Code(`new Map(${emit(names.filter(([, name]) => name))})`);
}

function compileConnect(program: Program, project: Project, tool: AnalyticsTool): Code {
  const callOf = (name: string, ...options: unknown[]) =>
    call(program.import(`snippet/analytics/${tool.name}`, name), ...options);
  switch (tool.name) {
    case "ga4":
      return callOf("ga4Connector", tool.dataLayer ?? usualLayerOf(project), tool.via);
    case "segment":
      return arrow(callOf("connectSegment", tool.global, compileNames(program, project)));
    case "mixpanel":
      return arrow(callOf("connectMixpanel", tool.global, compileNames(program, project)));
    case "matomo":
      return arrow(callOf("connectMatomo", tool.global));
    case "plausible":
      return arrow(callOf("connectPlausible", tool.global));
  }
}

function compileAnalytics(program: Program, project: Project): Code[] {
  // A tool that is named twice would hear of each exposure twice.
  const tools = new Map(project.settings.analytics?.map((tool) => [tool.name, tool]));
  return [...tools.values()].map((tool) =>
    arrow(
      call(
        program.import("snippet/analytics/exposures", "forwardExposures"),
        compileConnect(program, project, tool),
      ),
    ),
  );
}

/** Functions that connect the script to the site's other tools. They run before the agents first decide. */
export function compileIntegrations(program: Program, project: Project): Code[] {
  const { consentPlatform } = project.settings;
  return [
    ...(consentPlatform ? [compilePlatform(program, project, consentPlatform)] : []),
    ...compileAnalytics(program, project),
  ];
}
