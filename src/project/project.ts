import type { Vocabulary } from "../core/conditions/parser.ts";
import { SEGMENT } from "../core/runtime/rules.ts";
import type { Problem } from "./problems.ts";
import type { AgentDefinition, ChangeSet } from "./schema/agent.ts";
import type { FlagDefinition } from "./schema/flag.ts";
import type { Goal, Settings } from "./schema/settings.ts";

export interface Agent extends AgentDefinition {
  /** The agent's file, relative to the project's folder. */
  file: string;
  /** The bundled code of its script files, by their `file` as written. */
  bundles: Record<string, string>;
  /** An adaptive agent's weights: by segment trait or "" for everyone else, then by choice. */
  learned?: Record<string, Record<string, number>>;
  /** The flag whose experiment it is. */
  flag?: string;
  serverOnly?: boolean;
}

export interface ProjectFlag extends FlagDefinition {
  file: string;
}

/** A project that passed every check. */
export interface Project {
  dir: string;
  /** The environment whose flags are enabled. */
  env?: string;
  settings: Settings;
  /** Those in files, then the flags' experiments. */
  agents: Agent[];
  flags: ProjectFlag[];
  /** Its audiences, with their lists read, and its secure attributes. */
  vocabulary: Vocabulary;
  warnings: Problem[];
}

export const changeSetsOf = (agent: AgentDefinition): ChangeSet[] =>
  agent.diagram?.items.flatMap((entry) => entry.items.flatMap((start) => start.items)) ?? [];

export const actionsFor = ({ actions }: ChangeSet, choice: string) =>
  (Object.hasOwn(actions, choice) && actions[choice]) || [];

/** Whether ordinary visitors get this agent. */
export const isPublic = (agent: AgentDefinition) =>
  agent.status !== "stopped" && !agent.tags.includes("c-qa");

export const credits = (goal: Goal, agent: AgentDefinition) => goal.agents?.includes(agent.code) ?? true;

/** Every trait that the settings or their rules name, as `type:value`; `undefined` if there are none. */
export function declaredTraits({ traits, rules }: Settings): string[] | undefined {
  if (!traits && !rules.length) return undefined;
  const listed = Object.entries(traits ?? {}).flatMap(([type, values]) =>
    values.map((value) => `${type}:${value}`),
  );
  return [
    ...new Set([
      ...listed,
      ...rules.flatMap(({ features, segment }) => (segment ? [...features, SEGMENT + segment] : features)),
    ]),
  ];
}

export const publicFlags = ({ flags }: Project) => flags.filter(({ serverOnly }) => !serverOnly);

/** A server-only or disabled flag's experiment is in no script, not even the one for QA. */
export const canRunInPage = ({ flag, serverOnly, status }: Agent) =>
  !flag || (!serverOnly && status === "running");

/** Whether the script has `exec`, `ClientApi` and the API agents. */
export function hasClientApi({ settings, agents }: Project) {
  const deciding = agents.filter((agent) => !agent.diagram && canRunInPage(agent));
  return (
    deciding.some(({ flag }) => flag) ||
    (settings.clientApi ?? (settings.flowlets.length > 0 || deciding.length > 0))
  );
}
