import { attemptUrl } from "../attempt-url.ts";
import { toTest } from "./evaluate.ts";
import { parseCondition } from "./parse.ts";
import type { Group } from "./parser.ts";

export interface MatchOptions {
  /** Saved groups by name: lists of ids, or GrowthBook's `{type: "list" | "condition"}` objects. */
  groups?: Record<string, Group>;
  /** Hears of each mistake in the condition. That part of it never holds. */
  onMistake?(message: string): void;
}

const text = (value: unknown) => (typeof value === "string" ? value : undefined);

/**
 * Evaluates a condition of any dialect. The attributes are its inputs; those named `id`, `url`, `referrer`,
 * `cookies`, `userAgent`, `language`, `timezone`, `traits` and `qa` also stand for those built-in values.
 *
 * @example
 * matches({ plan: { $in: ["pro"] } }, { plan: "pro" }); // true
 */
export function matches(
  condition: unknown,
  attributes: Record<string, unknown> = {},
  { groups, onMistake }: MatchOptions = {},
): boolean {
  const tree = parseCondition(condition, (_, message) => onMistake?.(message), { groups });
  const { id, url, referrer, cookies, userAgent, language, timezone, traits, qa } = attributes;
  return toTest(tree)({
    id: text(id) ?? "",
    inputs: attributes,
    traits: Array.isArray(traits) ? traits : [],
    seen: {},
    qa: qa === true,
    url: attemptUrl(text(url)),
    referrer: text(referrer),
    cookies: text(cookies),
    userAgent: text(userAgent),
    language: text(language),
    timezone: text(timezone),
  });
}
