import { toTree } from "../core/conditions/parse.ts";
import { type Comparison, type Condition, comparisonsIn } from "../core/conditions/tree.ts";
import { arrow, Code, call } from "./emit.ts";
import type { Program } from "./program.ts";

const ORIGIN_SOURCES = new Set(["url", "urlWithoutQuery", "host", "hostname"]);

const decodedIfAsked = (program: Program, { decoded }: Comparison, value: Code) =>
  decoded ? call(program.import("src/core/decode", "decode"), value) : value;

function compileValue(program: Program, comparison: Comparison): Code {
  const { source, key } = comparison;
  program.using("traits", source === "traits");
  program.using("inputs", source === "input");
  const value = call(program.import("snippet/visitor/sources", source), ...(key === undefined ? [] : [key]));
  return decodedIfAsked(program, comparison, value);
}

function compileTree(program: Program, condition: Condition): string {
  const join = (items: Condition[], operator: string, empty: string) =>
    items.length ? `(${items.map((item) => compileTree(program, item)).join(operator)})` : empty;
  if ("not" in condition) return `!${compileTree(program, condition.not)}`;
  if ("all" in condition) return join(condition.all, " && ", "true");
  if ("any" in condition) return join(condition.any, " || ", "false");
  const operator = program.import("src/core/conditions/operators", condition.operator);
  const test = (value: Code) =>
    call(operator, value, ...("expected" in condition ? [condition.expected] : [])).source;
  if (!program.standInFor.length || !ORIGIN_SOURCES.has(condition.source))
    return test(compileValue(program, condition));
  const values = call(
    program.import("snippet/qa/origins", "atEachOrigin"),
    condition.source,
    program.standInFor,
  );
  return `${values.source}.some((value) => ${test(decodedIfAsked(program, condition, new Code("value")))})`;
}

/** Compiles written conditions to a function, or to nothing if they always hold. */
export function compileConditions(program: Program, written: unknown): Code | undefined {
  const source = compileTree(program, toTree(written));
  return source === "true" ? undefined : arrow(new Code(source));
}

/** For the QA bar: each item of the list with its comparisons and their values. */
export function explainConditions(program: Program, written: unknown): unknown[] {
  const tree = toTree(written);
  return ("all" in tree ? tree.all : [tree]).map((item) => [
    arrow(new Code(compileTree(program, item))),
    comparisonsIn(item).map((comparison) => [comparison.label, arrow(compileValue(program, comparison))]),
  ]);
}
