import { toTree } from "../core/conditions/parse.ts";
import type { Comparison, Condition } from "../core/conditions/tree.ts";
import { arrow, Code, call } from "./emit.ts";
import type { Program } from "./program.ts";

function compileValue(program: Program, { source, key, decoded }: Comparison): Code {
  program.using("traits", source === "traits");
  program.using("inputs", source === "input");
  const value = call(program.import("snippet/visitor/sources", source), ...(key === undefined ? [] : [key]));
  return decoded ? call(program.import("src/core/decode", "decode"), value) : value;
}

function compileTree(program: Program, condition: Condition): string {
  const join = (items: Condition[], operator: string, empty: string) =>
    items.length ? `(${items.map((item) => compileTree(program, item)).join(operator)})` : empty;
  if ("not" in condition) return `!${compileTree(program, condition.not)}`;
  if ("all" in condition) return join(condition.all, " && ", "true");
  if ("any" in condition) return join(condition.any, " || ", "false");
  const operator = program.import("src/core/conditions/operators", condition.operator);
  return call(
    operator,
    compileValue(program, condition),
    ...("expected" in condition ? [condition.expected] : []),
  ).source;
}

/** Compiles written conditions to a function, or to nothing if they always hold. */
export function compileConditions(program: Program, written: unknown): Code | undefined {
  const source = compileTree(program, toTree(written));
  return source === "true" ? undefined : arrow(new Code(source));
}
