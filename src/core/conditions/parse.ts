import { parseGrowthBook } from "./parse-growthbook.ts";
import { isOptimizelyLeaf, parseOptimizely } from "./parse-optimizely.ts";
import { parseTriple } from "./parse-triple.ts";
import {
  type Complain,
  inside,
  MAX_PARTS,
  overLimit,
  type Place,
  refuse,
  type Vocabulary,
} from "./parser.ts";
import { type Condition, NEVER } from "./tree.ts";

function parseSerialized(text: string, place: Place): Condition {
  let written: unknown;
  try {
    written = JSON.parse(text);
  } catch (error) {
    return refuse(
      place,
      `Expected a condition such as ["\${v.loc.path}", "is", "/pricing"], or one serialized as JSON: ${(error as Error).message}.`,
    );
  }
  return typeof written === "object" ? parse(written, place) : refuse(place, "This text holds no condition.");
}

function parse(written: unknown, place: Place): Condition {
  const refusal = overLimit(place);
  if (refusal) return refusal;
  if (typeof written === "string") return parseSerialized(written, place);
  if (!written || typeof written !== "object")
    return refuse(place, 'Expected a condition such as ["${v.loc.path}", "is", "/pricing"].');
  if (!Array.isArray(written)) {
    const fields = written as Record<string, unknown>;
    return isOptimizelyLeaf(fields) ? parseOptimizely(fields, place) : parseGrowthBook(fields, place);
  }

  const itemsFrom = (start: number) =>
    written.slice(start).map((item, index) => parse(item, inside(place, start + index)));
  // A list that starts with a condition, even a serialized one, is a list of conditions that must all hold.
  if (typeof written[0] !== "string" || /^\s*[[{]/.test(written[0])) return { all: itemsFrom(0) };
  switch (written[0].trim().toLowerCase()) {
    case "and":
      return { all: itemsFrom(1) };
    case "or":
      return { any: itemsFrom(1) };
    case "not":
      if (written.length !== 2) refuse(place, '"not" takes exactly one condition.');
      return { not: itemsFrom(1)[0] ?? NEVER };
    default:
      return parseTriple(written, place);
  }
}

/** Turns conditions of any dialect into the tree. Every mistake goes to `complain`, and that part never holds. */
export const parseCondition = (
  written: unknown,
  complain: Complain,
  { groups, secure }: Vocabulary = {},
): Condition =>
  parse(written, { groups, secure, complain, path: [], within: [], budget: { left: MAX_PARTS }, parse });

/** For conditions that are known to be valid. */
export const toTree = (written: unknown, vocabulary?: Vocabulary): Condition =>
  parseCondition(
    written,
    (_, message) => {
      throw new Error(message);
    },
    vocabulary,
  );
