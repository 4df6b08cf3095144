import { parseTriple } from "./parse-triple.ts";
import type { Condition } from "./tree.ts";

export type Path = (string | number)[];

export type Complain = (path: Path, message: string) => void;

const NEVER: Condition = { any: [] };

/** Turns written conditions into the tree. Every mistake goes to `complain`, and that part never holds. */
export function parseCondition(written: unknown, complain: Complain, path: Path = []): Condition {
  if (!Array.isArray(written)) {
    complain(path, 'Expected a condition such as ["${v.loc.path}", "is", "/pricing"].');
    return NEVER;
  }
  const itemsFrom = (start: number) =>
    written.slice(start).map((item, index) => parseCondition(item, complain, [...path, start + index]));

  if (typeof written[0] !== "string") return { all: itemsFrom(0) };
  switch (written[0].trim().toLowerCase()) {
    case "and":
      return { all: itemsFrom(1) };
    case "or":
      return { any: itemsFrom(1) };
    case "not":
      if (written.length !== 2) complain(path, '"not" takes exactly one condition.');
      return { not: itemsFrom(1)[0] ?? NEVER };
    default:
      return (
        parseTriple(written, (index, message) =>
          complain(index === undefined ? path : [...path, index], message),
        ) ?? NEVER
      );
  }
}

/** For conditions that are known to be valid. */
export const toTree = (written: unknown): Condition =>
  parseCondition(written, (_, message) => {
    throw new Error(message);
  });
