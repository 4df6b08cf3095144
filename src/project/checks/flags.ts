import { Validator } from "@cfworker/json-schema";
import type { Path } from "../../core/conditions/parser.ts";
import { suggest } from "../../core/nearest.ts";
import { Cursor } from "../files/cursor.ts";
import type { JsonDocument } from "../files/json-document.ts";
import { choicesOf, rulesIn, valuesIn, valueTypeOf } from "../flags.ts";
import type { FlagDefinition, RuleDefinition } from "../schema/flag.ts";
import { type ConditionContext, checkConditions } from "./conditions.ts";

const MAX_CHAIN_LENGTH = 50;

export interface ReadFlag {
  document: JsonDocument;
  flag: FlagDefinition;
}

const cursorAt = (document: JsonDocument, path: Path) =>
  path.reduce((cursor, step) => cursor.get(step), Cursor.at(document));

function checkValues({ document, flag }: ReadFlag) {
  const type = valueTypeOf(flag);
  try {
    const validator = flag.schema && new Validator(structuredClone(flag.schema), "2020-12");
    for (const [value, path] of valuesIn(flag)) {
      const mistake = validator?.validate(value).errors.at(-1);
      if (type !== "json" && typeof value !== type)
        document.complain(
          path,
          `This flag's values are of type ${type}, and ${JSON.stringify(value).slice(0, 60)} is not.`,
        );
      else if (mistake)
        document.complain(
          path,
          `This value does not fit the flag's schema, at ${mistake.instanceLocation}: ${mistake.error}`,
        );
    }
  } catch (error) {
    document.complain(["schema"], `This schema cannot be used: ${(error as Error).message.split("\n")[0]}`);
  }
}

function checkRule({ document, flag }: ReadFlag, rule: RuleDefinition, path: Path) {
  const complain = (message: string, ...key: Path) => document.complain([...path, ...key], message);
  const { variations, variant, weights } = rule;
  const outcomes = [rule.force, variant, variations].filter((outcome) => outcome !== undefined).length;
  if (outcomes > 1) complain('A rule has one of "force", "variant" and "variations".');
  if (!outcomes && !rule.rules?.length && !rule.parentConditions?.length)
    complain('A rule needs "force", "variant", "variations" or "rules".');
  if (variant !== undefined && !Object.hasOwn(flag.variants ?? {}, variant))
    complain(
      `There is no variant "${variant}". ${suggest(variant, Object.keys(flag.variants ?? {}))}`,
      "variant",
    );
  if (variations && rule.rules)
    complain("An experiment has no rules under it: they would change what its visitors see.", "rules");
  for (const list of ["weights", "meta"] as const)
    if (rule[list] && rule[list].length !== variations?.length)
      complain(`"${list}" needs one item for each of the "variations".`, list);
  if (weights && !weights.some(Boolean))
    complain("Every weight is 0: at least one must be above it.", "weights");
  if (new Set(choicesOf(flag, rule).map(({ code }) => code)).size < (variations?.length ?? 0))
    complain('Two variations have the same code. Give each its own in "meta".', "variations");
}

const prerequisitesIn = (flag: FlagDefinition) =>
  [
    [flag.prerequisites, ["prerequisites"]] as const,
    ...rulesIn(flag).map(([rule, path]) => [rule.parentConditions, [...path, "parentConditions"]] as const),
  ].flatMap(([list = [], path]) => list.map(({ id }, index) => ({ id, path: [...path, index] })));

function checkPrerequisites(flags: Map<string, ReadFlag>, isComplete: boolean) {
  const depths = new Map<string, number>();

  /** Returns the length of the longest chain of prerequisites under a flag. `trail` is the chain that led to it. */
  function follow({ document, flag }: ReadFlag, trail: string[]): number {
    const known = depths.get(flag.key);
    if (known !== undefined) return known;
    let depth = 0;
    for (const { id, path } of prerequisitesIn(flag)) {
      const other = flags.get(id);
      if (trail.includes(id)) {
        document.complain(path, `Prerequisites form a cycle: ${[...trail, id].join(" → ")}.`);
      } else if (!other) {
        if (isComplete)
          document.complain(path, `There is no flag "${id}". ${suggest(id, [...flags.keys()])}`);
      } else if (other.flag.serverOnly && !flag.serverOnly) {
        document.complain(path, `"${id}" is server-only, so a flag that needs it must be too.`);
      } else if (trail.length > MAX_CHAIN_LENGTH) {
        // The chain is too long already, and following it further could overflow the stack.
        depth = Math.max(depth, trail.length);
      } else {
        const below = follow(other, [...trail, id]);
        depth = Math.max(depth, below + 1);
      }
    }
    if (depth > MAX_CHAIN_LENGTH)
      document.complain([], `Prerequisites nest deeper than the limit of ${MAX_CHAIN_LENGTH}.`);
    depths.set(flag.key, depth);
    return depth;
  }

  for (const item of flags.values()) follow(item, [item.flag.key]);
}

export const experimentCodes = ({ flag }: ReadFlag) =>
  rulesIn(flag).flatMap(([rule, path]) => (rule.variations ? { code: rule.key ?? flag.key, path } : []));

/** `isComplete` is false if some flag's file could not be read: it may be the one that is named. */
export function checkFlags(
  read: ReadFlag[],
  isComplete: boolean,
  agentCodes: Set<string>,
  context: ConditionContext,
) {
  const flags = new Map<string, ReadFlag>();
  const codes = new Set(agentCodes);
  for (const item of read) {
    const { document, flag } = item;
    const earlier = flags.get(flag.key);
    if (earlier)
      document.complain(
        ["key"],
        `Duplicate flag key "${flag.key}": it is already used in ${earlier.document.file}.`,
      );
    else flags.set(flag.key, item);
    checkValues(item);
    for (const [rule, path] of rulesIn(flag)) checkRule(item, rule, path);
    const pathsWithConditions = [
      ...rulesIn(flag).map(([, path]) => path),
      ...prerequisitesIn(flag).map(({ path }) => path),
    ];
    for (const path of pathsWithConditions)
      checkConditions(cursorAt(document, [...path, "condition"]), context, flag.serverOnly ? "api" : "page");
    // A duplicate flag's experiments are duplicates too, which is the same mistake.
    if (earlier) continue;
    for (const { code, path } of experimentCodes(item)) {
      if (codes.has(code))
        document.complain(
          path,
          `An agent or another experiment is already named "${code}". Give this one its own "key".`,
        );
      codes.add(code);
    }
  }
  checkPrerequisites(flags, isComplete);
}
