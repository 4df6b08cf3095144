import type * as operators from "./operators.ts";
import type * as transforms from "./transforms.ts";

export type Operator = Exclude<keyof typeof operators, "normalizeUrl" | "someItem">;

export type Source =
  | "url"
  | "urlWithoutQuery"
  | "host"
  | "hostname"
  | "path"
  | "hash"
  | "search"
  | "query"
  | "cookie"
  | "referrer"
  | "input"
  | "traits"
  | "qa"
  | "consent"
  | "visitorId"
  | "userAgent"
  | "language"
  /** The day of the week and the minute of the day. */
  | "clock"
  | "firstSeen"
  | "reached"
  /** The visitor's choice of the agent in `key`. */
  | "selected"
  /** How the visit began: `key` is "kind", "source", "medium" or "campaign". */
  | "visit"
  /** The path of the visit's first page. */
  | "landing"
  | "returning"
  /** JavaScript, in `key`. Only a page can run it. */
  | "code"
  /** The list item that the nearest `some` is looking at. */
  | "item";

export type Transform = [name: keyof typeof transforms, argument?: unknown];

export interface Value {
  source: Source;
  /** The name of the query parameter, cookie, input or goal. */
  key?: string;
  /** Read instead if the source has nothing. */
  fallback?: Value;
  /** Applied in order to what was read. */
  via?: Transform[];
}

export interface Comparison extends Value {
  operator: Operator;
  expected?: unknown;
  /** The comparison as its author wrote it, for explanations. */
  label: string;
}

export type Condition =
  | Comparison
  | { all: Condition[] }
  | { any: Condition[] }
  | { not: Condition }
  | { some: Condition; of: Value };

export const NEVER: Condition = { any: [] };

export const through = (value: Value, ...via: Transform[]): Value => ({
  ...value,
  via: [...(value.via ?? []), ...via],
});

/** The comparisons of the visitor's values. One inside a list stands for the list. */
export function comparisonsIn(condition: Condition): Comparison[] {
  if ("not" in condition) return comparisonsIn(condition.not);
  if ("all" in condition) return condition.all.flatMap(comparisonsIn);
  if ("any" in condition) return condition.any.flatMap(comparisonsIn);
  if ("some" in condition)
    return comparisonsIn(condition.some).map(({ operator, expected, label }) => ({
      ...condition.of,
      operator,
      expected,
      label,
    }));
  return [condition];
}
