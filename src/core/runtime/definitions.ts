import { bucketLimits } from "../assign.ts";
import { toTest } from "../conditions/evaluate.ts";
import { toTree } from "../conditions/parse.ts";
import type { Vocabulary } from "../conditions/parser.ts";
import type { Test } from "../conditions/visit.ts";
import { mapConditions } from "../flags/map-conditions.ts";
import type { Flag } from "../flags/types.ts";
import { adapt } from "./adapt.ts";
import type { Command, Metadata, Rule, Runtime, RuntimeAgent, RuntimeGoal } from "./types.ts";

export interface AgentDefinition {
  code: string;
  status: "running" | "paused" | "stopped";
  pausedAt?: string;
  tags: string[];
  choices: { code: string; weight: number; md?: Metadata }[];
  conds: unknown;
  condsAt?: "page" | "entry";
  coverage: number;
  salt?: string;
  fixed: { conds: unknown; choice: string }[];
  namespace?: [string, number, number];
  hashAttribute?: string;
  adaptive?: { holdback: number };
  learned?: Record<string, Record<string, number>>;
}

export interface GoalDefinition {
  code: string;
  agents?: string[];
  limit: number;
  value?: { min?: number; max?: number; currency?: string };
}

/** All that deciding needs, as JSON. A server sends it to Node clients. */
export interface Definitions extends Vocabulary {
  version: 1;
  endpoint: string;
  timezone: string;
  agents: AgentDefinition[];
  flags: Flag<unknown>[];
  goals: GoalDefinition[];
  rules: { agents?: string[]; conds: unknown; features: string[]; segment?: string }[];
  flowlets: { code: string; commands: (Command & { conds?: unknown })[] }[];
  traits: string[];
  rates: Record<string, number>;
}

// These describe the runtime's objects once, for Node to run and for the compiler to write out.
// `Conds` is a function for the one and source code for the other.

type Compile<Conds> = (written: unknown) => Conds | undefined;

/** Where the conditions decide only who enters, a visitor who has a choice meets them from then on. */
export function visitorConditions({
  code,
  conds,
  condsAt,
}: Pick<AgentDefinition, "code" | "conds" | "condsAt">) {
  const isEmpty = Array.isArray(conds) && !conds.length;
  return condsAt === "entry" && !isEmpty ? ["or", [`v.selected.${code}`, "exists"], conds] : conds;
}

export function agentFields<Conds>(agent: AgentDefinition, compile: Compile<Conds>, always: Conds) {
  const codes = agent.choices.map(({ code }) => code);
  const weights = agent.choices.map(({ weight }) => weight);
  return {
    _code: agent.code,
    _choices: codes,
    _limits: bucketLimits(weights),
    _weights: weights.some((weight) => weight !== weights[0]) ? weights : undefined,
    _md: agent.choices.some(({ md }) => md) ? agent.choices.map(({ md }) => md) : undefined,
    _salt: agent.salt,
    _coverage: agent.coverage < 1 ? agent.coverage : undefined,
    _paused: agent.status !== "running",
    _pausedAt: agent.status === "paused" && agent.pausedAt ? codes.indexOf(agent.pausedAt) : undefined,
    _qaOnly: agent.tags.includes("c-qa"),
    _conds: compile(visitorConditions(agent)),
    _fixed: agent.fixed.length
      ? agent.fixed.map(({ conds, choice }): [Conds, number] => [
          compile(conds) ?? always,
          codes.indexOf(choice),
        ])
      : undefined,
    _namespace: agent.namespace,
    _hashAttribute: agent.hashAttribute,
  };
}

/** The arguments of `adapt`, for an adaptive agent. Until it has learned, it keeps to its own weights. */
export function adaptArguments({
  code,
  salt,
  choices,
  adaptive,
  learned,
}: AgentDefinition): Parameters<typeof adapt> | undefined {
  if (!adaptive) return undefined;
  const limits: Record<string, number[]> = { "": bucketLimits(choices.map(({ weight }) => weight)) };
  for (const [segment, shares] of Object.entries(learned ?? {})) {
    const weights = choices.map((choice) => (choice.weight && Number(shares[choice.code])) || 0);
    if (weights.some(Boolean)) limits[segment] = bucketLimits(weights);
  }
  return [salt ?? code, adaptive.holdback, limits];
}

export const goalFields = ({ code, limit, value }: GoalDefinition, agents: string[]): RuntimeGoal => ({
  _code: code,
  _agents: agents,
  _limit: limit,
  _valued: !!value,
  _min: value?.min,
  _max: value?.max,
  _currency: value?.currency,
});

export const ruleFields = <Conds>(
  { agents, conds, features, segment }: Definitions["rules"][number],
  compile: Compile<Conds>,
) => ({
  _agents: agents,
  _conds: compile(conds),
  _features: features,
  _segment: segment,
});

export const flowletEntries = <Conds>({ flowlets }: Pick<Definitions, "flowlets">, compile: Compile<Conds>) =>
  flowlets.map(
    ({ code, commands }) =>
      [
        code,
        commands.map(({ conds = [], ...command }): [Command, Conds?] => [command, compile(conds)]),
      ] as const,
  );

/** Makes definitions ready to run. Throws if they are of a newer format, or hold a condition that this release cannot read. */
export function toRuntime(definitions: Definitions): Runtime {
  if (definitions?.version !== 1)
    throw new Error("These definitions are not in a format that this release of Waxwing reads.");
  const compile = (written: unknown): Test => toTest(toTree(written, definitions));
  const running = definitions.agents.filter(({ status }) => status === "running").map(({ code }) => code);
  return {
    _agents: new Map(
      definitions.agents.map((agent): [string, RuntimeAgent] => {
        const adaptive = adaptArguments(agent);
        return [
          agent.code,
          { ...agentFields<Test>(agent, compile, () => true), _adapt: adaptive && adapt(...adaptive) },
        ];
      }),
    ),
    _goals: definitions.goals.map((goal) => {
      const agents = running.filter((code) => goal.agents?.includes(code) ?? true);
      return { ...goalFields(goal, agents), _remote: agents };
    }),
    _flags: new Map(definitions.flags.map((flag) => [flag.key, mapConditions(flag, compile)])),
    _flowlets: new Map(flowletEntries(definitions, compile)),
    _rules: definitions.rules.map((rule): Rule => ruleFields(rule, compile)),
    _traits: definitions.traits,
    _rates: definitions.rates,
  };
}
