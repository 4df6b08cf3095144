import type { Definitions } from "../core/runtime/definitions.ts";
import { toFlag } from "./flags.ts";
import { declaredTraits, type Project } from "./project.ts";

/** What a Node client or the REST route needs of a project: no diagrams and no code. */
export function definitionsOf({ settings, agents, flags, env, vocabulary }: Project): Definitions {
  const { endpoint, timezone, rules, flowlets, rates } = settings;
  return {
    version: 1,
    endpoint,
    timezone,
    agents: agents.map(({ diagram, bundles, file, $schema, tests, ...agent }) => agent),
    flags: flags.map((flag) => toFlag(flag, env)),
    goals: settings.goals.map(({ on, ...goal }) => goal),
    rules,
    flowlets,
    rates,
    traits: declaredTraits(settings) ?? [],
    ...vocabulary,
  };
}
