import type * as operators from "./operators.ts";

export type Operator = Exclude<keyof typeof operators, "normalizeUrl">;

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
  | "consent";

export interface Comparison {
  source: Source;
  /** The name of the query parameter, cookie or input. */
  key?: string;
  /** Whether the value is percent-decoded before it is compared. */
  decoded?: boolean;
  operator: Operator;
  expected?: unknown;
  /** The comparison as its author wrote it, for explanations. */
  label: string;
}

export type Condition = Comparison | { all: Condition[] } | { any: Condition[] } | { not: Condition };

export function comparisonsIn(condition: Condition): Comparison[] {
  if ("not" in condition) return comparisonsIn(condition.not);
  if ("all" in condition) return condition.all.flatMap(comparisonsIn);
  if ("any" in condition) return condition.any.flatMap(comparisonsIn);
  return [condition];
}
