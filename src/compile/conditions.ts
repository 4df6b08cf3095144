import { toTree } from "../core/conditions/parse.ts";
import { type Condition, comparisonsIn, type Value } from "../core/conditions/tree.ts";
import { asExpression } from "../project/checks/conditions.ts";
import { Code, call } from "./emit.ts";
import type { Program } from "./program.ts";

// Writes the calls that core/conditions/evaluate.ts makes in Node.

const VISIT = new Code("visit");
const ORIGIN_SOURCES = new Set(["url", "urlWithoutQuery", "host", "hostname"]);
/** These can differ between callers of the Runtime API, and between agents. */
const VISIT_SOURCES = new Set(["input", "traits", "qa", "visitorId", "reached", "firstSeen", "selected"]);

const ofVisit = (body: string) => new Code(`(visit) => ${body}`);

function compileSource(program: Program, { source, key, fallback }: Value): Code {
  if (source === "item") return new Code("item");
  if (source === "code") {
    const code = program.function({
      name: "condition",
      signature: "function(){",
      body: `return (${asExpression(key as string)}\n)`,
    });
    return call(program.import("snippet/attempt", "attempt"), code);
  }
  program.using("traits", source === "traits");
  program.using("inputs", source === "input");
  program.using("history", source === "reached" || source === "firstSeen");
  program.using("selected", source === "selected");
  program.using("landing", source === "landing" || (source === "visit" && key !== "kind"));
  const value = call(
    program.import("snippet/visitor/sources", source),
    ...(key === undefined ? [] : [key]),
    ...(VISIT_SOURCES.has(source) ? [VISIT] : []),
  );
  return fallback ? new Code(`(${value.source} ?? ${compileValue(program, fallback).source})`) : value;
}

const compileValue = (program: Program, value: Value, read = compileSource(program, value)): Code =>
  (value.via ?? []).reduce(
    (inner, [name, ...argument]) =>
      call(program.import("src/core/conditions/transforms", name), inner, ...argument),
    read,
  );

function compileTree(program: Program, condition: Condition): string {
  const join = (items: Condition[], operator: string, empty: string) =>
    items.length ? `(${items.map((item) => compileTree(program, item)).join(operator)})` : empty;
  const operator = (name: string) => program.import("src/core/conditions/operators", name);
  if ("not" in condition) return `!${compileTree(program, condition.not)}`;
  if ("all" in condition) return join(condition.all, " && ", "true");
  if ("any" in condition) return join(condition.any, " || ", "false");
  if ("some" in condition) {
    return call(
      operator("someItem"),
      compileValue(program, condition.of),
      new Code(`(item) => ${compileTree(program, condition.some)}`),
    ).source;
  }
  const expected =
    "expected" in condition
      ? [condition.expected instanceof Set ? program.shared(condition.expected) : condition.expected]
      : [];
  const test = (read?: Code) =>
    call(operator(condition.operator), compileValue(program, condition, read), ...expected).source;
  if (!program.standInFor.length || !ORIGIN_SOURCES.has(condition.source)) return test();
  const values = call(
    program.import("snippet/tools/qa/origins", "atEachOrigin"),
    condition.source,
    program.standInFor,
  );
  return `${values.source}.some((value) => ${test(new Code("value"))})`;
}

/** Compiles written conditions to a function, or to nothing if they always hold. */
export function compileConditions(program: Program, written: unknown): Code | undefined {
  const source = compileTree(program, toTree(written, program.vocabulary));
  return source === "true" ? undefined : ofVisit(source);
}

/** For the QA bar: each item of the list with its comparisons and their values. */
export function explainConditions(program: Program, written: unknown): unknown[] {
  const tree = toTree(written, program.vocabulary);
  return ("all" in tree ? tree.all : [tree]).map((item) => [
    ofVisit(compileTree(program, item)),
    comparisonsIn(item).map((comparison) => [
      comparison.label,
      ofVisit(compileValue(program, comparison).source),
    ]),
  ]);
}
