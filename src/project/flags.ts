import { isDeepStrictEqual } from "node:util";
import type { Path } from "../core/conditions/parser.ts";
import type { Flag, FlagRule } from "../core/flags/types.ts";
import type { Agent, ProjectFlag } from "./project.ts";
import { agentSchema } from "./schema/agent.ts";
import type { FlagDefinition, RuleDefinition } from "./schema/flag.ts";

// From flags as they are written to what the runtime and the reports need.

export const DEFAULT_ENV = "production";

export function valueTypeOf({ valueType, defaultValue }: FlagDefinition) {
  const type = typeof defaultValue;
  return valueType ?? (type === "boolean" || type === "string" || type === "number" ? type : "json");
}

/** Without an environment, as in a test, every flag is enabled. */
export const isEnabled = ({ enabled, environments }: FlagDefinition, env?: string) =>
  !env || (Object.hasOwn(environments, env) ? !!environments[env]?.enabled : enabled);

/** Every rule at any depth, with its path in the file. */
export const rulesIn = (owner: { rules?: RuleDefinition[] }, above: Path = []): [RuleDefinition, Path][] =>
  (owner.rules ?? []).flatMap((rule, index) => [
    [rule, [...above, "rules", index]] as [RuleDefinition, Path],
    ...rulesIn(rule, [...above, "rules", index]),
  ]);

/** Every value that a flag names, with its path in the file. */
export const valuesIn = (flag: FlagDefinition): [unknown, Path][] => [
  [flag.defaultValue, ["defaultValue"]],
  ...Object.entries(flag.variants ?? {}).map(([name, value]): [unknown, Path] => [value, ["variants", name]]),
  ...rulesIn(flag).flatMap(([{ force, variations = [] }, path]): [unknown, Path][] => [
    ...(force === undefined ? [] : [[force, [...path, "force"]] as [unknown, Path]]),
    ...variations.map((value, index): [unknown, Path] => [value, [...path, "variations", index]]),
  ]),
];

export const choicesOf = (
  { variants = {} }: FlagDefinition,
  { variations = [], meta, weights }: RuleDefinition,
) =>
  variations.map((value, index) => ({
    code:
      meta?.[index]?.key ??
      Object.keys(variants).find((name) => isDeepStrictEqual(variants[name], value)) ??
      String.fromCharCode("A".charCodeAt(0) + index),
    name: meta?.[index]?.name,
    weight: weights?.[index] ?? 1,
  }));

/** Each experiment is an API agent, so that it is decided, counted and reported like any other. */
export const agentsOf = (flag: ProjectFlag, env?: string): Agent[] =>
  rulesIn(flag).flatMap(([rule]) => {
    if (!rule.variations) return [];
    const { key: code = flag.key, name, coverage, namespace, hashAttribute = "id", seed: salt } = rule;
    const status = isEnabled(flag, env) ? "running" : "stopped";
    const agent = agentSchema.parse({
      code,
      name,
      status,
      choices: choicesOf(flag, rule),
      coverage,
      namespace,
      hashAttribute,
      salt,
    });
    return { ...agent, file: flag.file, bundles: {}, flag: flag.key, serverOnly: flag.serverOnly };
  });

/** A disabled flag keeps only its default, so that nothing unreleased is published. */
export function toFlag(flag: FlagDefinition, env?: string): Flag<unknown> {
  const { key, defaultValue, variants } = flag;
  const listOf = (list?: FlagDefinition["prerequisites"]) =>
    list?.map(({ id, condition, gate }) => ({ id, conds: condition, gate }));
  const toRule = (rule: RuleDefinition): FlagRule<unknown> => {
    const { variations, weights, coverage, namespace, hashAttribute, variant } = rule;
    const force = variant === undefined ? rule.force : variants?.[variant];
    return {
      conds: rule.condition,
      prerequisites: listOf(rule.parentConditions),
      force: force === undefined ? undefined : [force],
      // A rollout hashes with a seed of its own. With the flag's key, a later experiment of the flag would get only
      // the buckets that the rollout left, and so would split its visitors unevenly.
      rollout:
        !variations && coverage !== undefined && coverage < 1
          ? [`${rule.seed ?? key}:rollout`, coverage, hashAttribute ?? "id"]
          : undefined,
      experiment: variations && {
        key: rule.key ?? key,
        variations,
        weights,
        coverage,
        namespace,
        hashAttribute,
        choices: choicesOf(flag, rule).map(({ code }) => code),
      },
      rules: rule.rules?.map(toRule),
    };
  };
  const common = { key, defaultValue, json: valueTypeOf(flag) === "json" || undefined };
  if (isEnabled(flag, env))
    return { ...common, variants, prerequisites: listOf(flag.prerequisites), rules: flag.rules.map(toRule) };
  const named = Object.entries(variants ?? {}).filter(([, value]) => isDeepStrictEqual(value, defaultValue));
  return { ...common, disabled: true, variants: variants && Object.fromEntries(named) };
}
