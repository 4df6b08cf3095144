import { hash32 } from "../core/hash32.ts";
import { type Agent, changeSetsOf, credits, declaredTraits, type Project } from "../project/project.ts";
import type { Action } from "../project/schema/actions.ts";
import { compileAgent } from "./agents.ts";
import type { Bundle } from "./bundle.ts";
import { Code, call, emit, struct } from "./emit.ts";
import { FEATURES, Program } from "./program.ts";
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

function compileGoals(program: Program, { settings }: Project, agents: Agent[]) {
  const goals: Code[] = [];
  const triggers: Code[] = [];
  for (const goal of settings.goals) {
    const credited = agents.filter((agent) => agent.status !== "paused" && credits(goal, agent));
    if (!credited.length) continue;
    const reference = new Code(`goals[${goals.length}]`);
    goals.push(
      struct({
        _code: goal.code,
        _agents: credited.map(({ code }) => code),
        _limit: goal.limit,
        _min: program.using("goalRange", goal.value?.min),
        _max: program.using("goalRange", goal.value?.max),
      }),
    );
    const listener = () => call(program.import("snippet/report/goals", "rewardWhen"), reference);
    if (goal.on)
      triggers.push(
        ...compileTriggers(program, goal.on, { kind: "goal", onEvent: listener, onState: listener }),
      );
  }
  return { goals, triggers };
}

/** The values of `WITH` and `SETTINGS`, once the program is complete. */
export function constantsOf(program: Program, { settings }: Project, qaFile = ""): Record<string, string> {
  const values = {
    endpoint: settings.endpoint,
    global: settings.global,
    prehideMs: settings.prehideMs,
    qaFile,
    tokenCheck: hash32(new TextEncoder().encode(settings.previewToken)),
    cookieScope: settings.cookieDomain ? `;domain=${settings.cookieDomain}` : "",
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
}

/** Writes the entry module of a project's script. What it does not import or switch on is left out. */
export function writeEntry(
  project: Project,
  agents: Agent[],
  { extFiles, qaFile, standInFor = [] }: EntryOptions,
): Bundle {
  const { settings } = project;
  const program = new Program();
  program.standInFor = standInFor;
  // Watching lets the QA build tell what an agent changed.
  if (!qaFile) program.features.add("qa").add("watch");
  program.using("previewToken", settings.previewToken);
  program.using("hydration", settings.hydration);
  program.using("consentRequired", settings.consent === "required");
  program.using("doNotTrack", settings.doNotTrack);
  program.using("cookieDomain", settings.cookieDomain);
  program.using("dataLayer", settings.dataLayer);
  program.using("traits", settings.traits);

  const compiled = agents.map((agent) => compileAgent(program, agent, extFiles));
  const views = compileViews(program, project, agents);
  const { goals, triggers } = compileGoals(program, project, agents);
  const start = call(
    qaFile ? program.import("snippet/start", "start") : program.import("snippet/qa/start", "startQa"),
    compiled,
    new Code("goals"),
    views,
    triggers,
  );
  return {
    source: program.source(`const goals = ${emit(goals)};\n${start.source};`),
    functions: program.functions,
    // Has Chromium compile the script while it downloads, instead of piece by piece on the main thread.
    preamble: "//# allFunctionsCalledOnLoad",
    constants: constantsOf(program, project, qaFile),
  };
}
