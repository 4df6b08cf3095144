import { parseCondition } from "../../core/conditions/parse.ts";
import type { Vocabulary } from "../../core/conditions/parser.ts";
import { type Comparison, comparisonsIn } from "../../core/conditions/tree.ts";
import { LOCATION_INPUTS } from "../../core/conditions/values.ts";
import { suggest } from "../../core/nearest.ts";
import type { Cursor } from "../files/cursor.ts";
import { findCodeMistake } from "../syntax/javascript.ts";
import { canExplode } from "./regex-safety.ts";
import { findImpossible } from "./url-conditions.ts";

export interface ConditionContext {
  vocabulary: Vocabulary;
  /** `undefined` if the project declares none. */
  traits: Set<string> | undefined;
  goals: Set<string>;
  /** The codes of agents, and of flags' experiments. `undefined` if a file could not be read. */
  selectable: Set<string> | undefined;
  geo: Cursor;
  /** Gathered for `checkPatterns`. */
  patterns: { pattern: RegExp; conds: Cursor }[];
}

/** Where conditions run: in pages, behind the Runtime API, or `undefined` for ones that others only refer to. */
export type Venue = "page" | "api" | undefined;

function checkLocation(conds: Cursor, key: string, { geo }: ConditionContext, venue: Venue) {
  if (!venue || geo.get("inputs").value) return;
  const advice = 'Pass it as an input, and set "geo": {"inputs": true}';
  if (venue === "page")
    conds.warn(`A page cannot know the visitor's ${key}, so this condition sees none. ${advice}.`);
  else if (!geo.get("proxy").value && !geo.get("database").value)
    conds.warn(
      `This project has no source for the visitor's ${key}. ${advice}; or set "geo.proxy" or "geo.database".`,
    );
}

/** The smallest part of the written conditions that makes this comparison. */
function placeOf(conds: Cursor, label: string, vocabulary: Vocabulary): Cursor {
  const makesIt = ({ value }: Cursor) =>
    typeof value === "object" &&
    comparisonsIn(parseCondition(value, () => {}, vocabulary)).some((other) => other.label === label);
  const part = [...conds.items, ...conds.entries.map(([, field]) => field)].find(makesIt);
  return part ? placeOf(part, label, vocabulary) : conds;
}

function checkComparison(conds: Cursor, comparison: Comparison, context: ConditionContext, venue: Venue) {
  const { source, key = "", operator, expected, label } = comparison;
  const impossible = findImpossible(comparison);
  if (impossible)
    placeOf(conds, label, context.vocabulary).warn(
      `No page has what this looks for: ${label}. ${impossible}.`,
    );
  if (expected instanceof RegExp) context.patterns.push({ pattern: expected, conds });
  if (source === "traits" && context.traits && ["is", "isIn", "contains"].includes(operator)) {
    for (const trait of expected instanceof Set ? expected : [expected]) {
      if (!context.traits.has(trait))
        conds.complain(
          `The trait "${trait}" is not in waxwing.json, so no visitor has it. ${suggest(trait, context.traits)}`,
        );
    }
  }
  if (source === "reached" && !context.goals.has(key))
    conds.complain(`There is no goal "${key}" for a visitor to have reached. ${suggest(key, context.goals)}`);
  if (source === "selected" && context.selectable && !context.selectable.has(key))
    conds.complain(`There is no agent "${key}" to have selected. ${suggest(key, context.selectable)}`);
  if (source === "input" && LOCATION_INPUTS.includes(key)) checkLocation(conds, key, context, venue);
  if (source === "code") {
    const mistake = findCodeMistake(key) ?? findCodeMistake(`(${asExpression(key)}\n)`);
    if (mistake) conds.complain(`A "code" condition is one expression. ${mistake.message}`);
    if (venue === "api")
      conds.warn('Only a page can run a "code" condition: in Node and over REST it never holds.');
  }
}

export const asExpression = (code: string) => code.trim().replace(/;$/, "");

export function checkConditions(conds: Cursor, context: ConditionContext, venue: Venue) {
  if (conds.value === undefined) return;
  const tree = parseCondition(
    conds.value,
    (path, message) => conds.document.complain([...conds.path, ...path], message),
    context.vocabulary,
  );
  for (const comparison of comparisonsIn(tree)) checkComparison(conds, comparison, context, venue);
}

/** Judging a pattern can take seconds, for which a server must not stand still. */
export async function checkPatterns({ patterns }: ConditionContext) {
  for (const { pattern, conds } of patterns) {
    if (await canExplode(pattern))
      conds.complain(
        `The regular expression ${pattern} can backtrack catastrophically: some text would hang the page or the server. Avoid nested and overlapping repeats.`,
      );
  }
}
