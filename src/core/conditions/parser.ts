import { digest } from "./transforms.ts";
import { type Comparison, type Condition, NEVER, through, type Value } from "./tree.ts";

export type Path = (string | number)[];

export type Complain = (path: Path, message: string) => void;

/** A saved group as GrowthBook sends it. `text` and `secure` are ours: compare ids as text, and hash them. */
export type Group =
  | unknown[]
  | { type: "list"; values: unknown[]; attributeKey?: string; text?: boolean; secure?: boolean }
  | { type: "condition"; condition: unknown };

/** What a project's conditions can refer to. */
export interface Vocabulary {
  groups?: Record<string, Group>;
  /** Inputs whose values must not appear in a script. */
  secure?: string[];
}

/** Where in the written conditions a parser is. */
export interface Place extends Vocabulary {
  path: Path;
  complain: Complain;
  /** The groups that are being expanded. */
  within: string[];
  /** Shared by one whole parse. */
  budget: { left: number };
  parse(written: unknown, place: Place): Condition;
}

export const MAX_NESTING = 64;
export const MAX_PARTS = 5000;

/** In the order of their numbers, from 0. */
export const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

export const inside = (place: Place, ...steps: Path): Place => ({
  ...place,
  path: [...place.path, ...steps],
});

export function refuse(place: Place, message: string): Condition {
  place.complain(place.path, message);
  return NEVER;
}

/**
 * Counts one more part, and returns what stands in for it if a limit is passed. Groups that use each other can
 * describe a huge tree in a few lines.
 */
export function overLimit(place: Place): Condition | undefined {
  if (place.path.length > MAX_NESTING)
    return refuse(place, `Conditions nest deeper than the limit of ${MAX_NESTING} levels.`);
  const { budget } = place;
  budget.left--;
  if (budget.left >= 0) return undefined;
  const isFirstOver = budget.left === -1;
  return isFirstOver ? refuse(place, `Conditions have more than the limit of ${MAX_PARTS} parts.`) : NEVER;
}

export function pattern(place: Place, source: unknown, flags = ""): RegExp | undefined {
  try {
    if (typeof source !== "string") throw new Error("A regular expression is written as text");
    // Patterns from other languages ignore case with this prefix, which JavaScript refuses.
    return source.startsWith("(?i)")
      ? new RegExp(source.slice("(?i)".length), "i")
      : new RegExp(source, flags);
  } catch (error) {
    refuse(place, `${(error as Error).message}.`);
  }
}

const EQUALITIES = new Set(["is", "isIn", "eq", "same", "alike", "among"]);
const EMAIL = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;

export function isSecure({ secure }: Place, { source, key, via }: Value): boolean {
  if (source !== "input" || !secure) return false;
  // A nested input, such as "user.email", is its first key with the rest of the path as a transform.
  const [transform, argument] = via?.[0] ?? [];
  const rest = transform === "at" ? (argument as string[]) : [];
  return secure.includes([key, ...rest].join("."));
}

/** Every comparison is made here, so that none puts a secure value or an email address in a script. */
export function compare(
  place: Place,
  comparison: Comparison,
  secure = isSecure(place, comparison),
): Condition {
  const { operator, expected, label, ...value } = comparison;
  const items = expected instanceof Set ? [...expected] : [expected];
  const [lastTransform] = value.via?.at(-1) ?? [];
  // Asking whether a value is there, or for its type or size, gives no value away.
  const isAboutShape =
    !("expected" in comparison) || expected === null || lastTransform === "type" || lastTransform === "size";
  if (isAboutShape) return comparison;
  if (!EQUALITIES.has(operator)) {
    return secure
      ? refuse(
          place,
          "A secure attribute is hashed, so it can only be compared for equality, or with a list.",
        )
      : comparison;
  }
  if (!secure && !items.some((item) => typeof item === "string" && EMAIL.test(item))) return comparison;
  return {
    ...through(value, ["digest"]),
    operator: "among",
    expected: new Set(digest(items) as unknown[]),
    label: `${label.split(" ")[0]} in a hashed list`,
  };
}

const MAX_LABEL_LENGTH = 200;

export function labelOf(subject: string, operator: string, expected: unknown): string {
  const text = `${subject} ${operator} ${JSON.stringify(expected) ?? ""}`.trim();
  return text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text;
}
