import { cleanCode, IDENTIFIER } from "../../core/identifiers.ts";
import { suggest } from "../../core/nearest.ts";
import { declaredTraits, type Project } from "../../project/project.ts";
import { splitKey } from "../stats/splits.ts";
import { POLICY } from "../store/events.ts";
import { MAX_TRAITS_LENGTH } from "../store/sums.ts";
import { CellError } from "./cell-error.ts";

// Readers of the cells that say whose counts a row holds.

/** Something that the project does not have, which `--skip-unknown` lets pass. */
export class Unknown extends CellError {}

/** Stands for the policies whose rows are skipped: paused, excluded and bot. */
export const NOT_COUNTED = "not counted";

/** By how a file may write it. A sticky selection was random at first. */
const POLICIES = new Map(
  Object.entries({
    "": POLICY.random,
    r: POLICY.random,
    random: POLICY.random,
    s: POLICY.random,
    sticky: POLICY.random,
    f: POLICY.fixed,
    fixed: POLICY.fixed,
    a: POLICY.adaptive,
    adaptive: POLICY.adaptive,
    p: NOT_COUNTED,
    x: NOT_COUNTED,
    b: NOT_COUNTED,
  }),
);

/** What an export writes in place of weights: "*" if unknown, with the day if they changed on it, or a digest. */
const SPLIT_STAND_IN = /^(\*[\d-]{0,10}|#[\da-f]{16})$/;
const CHOICE_AND_WEIGHT = /^[\w-]{1,100}:\d{1,9}$/;

export function readPolicy(cell: string): string {
  const policy = POLICIES.get(cell.toLowerCase());
  if (policy === undefined)
    throw new CellError(`"${cell.slice(0, 40)}" is not a policy. Use r (random), f (fixed) or a (adaptive).`);
  return policy;
}

export function readCode<Item extends { code: string }>(cell: string, items: Item[], kind: string): Item {
  const code = cleanCode(cell).slice(0, 200);
  if (!code) throw new CellError(`The ${kind} is missing.`);
  const alike = items.filter((item) => item.code.toLowerCase() === code.toLowerCase());
  const found = alike.length === 1 ? alike[0] : alike.find((item) => item.code === code);
  if (!found)
    throw new Unknown(
      `There is no ${kind} "${code}". ${suggest(
        code,
        items.map((item) => item.code),
      )}`,
    );
  return found;
}

export function traitReader({ settings }: Project) {
  const declared = new Map(declaredTraits(settings)?.map((trait) => [trait.toLowerCase(), trait]));
  return (written: string[]): string => {
    const traits = written.map((text) => {
      const parts = text
        .replace(/^cust\//, "")
        .split(":")
        .map(cleanCode);
      if (parts.length !== 2 || !parts.every((part) => IDENTIFIER.test(part)))
        throw new CellError(
          `"${text.slice(0, 80)}" is not a trait: its group and value are each letters, digits, dashes or underscores.`,
        );
      const trait = parts.join(":");
      return [...declared.values()].includes(trait) ? trait : (declared.get(trait.toLowerCase()) ?? trait);
    });
    const joined = [...new Set(traits)].sort().join();
    if (joined.length > MAX_TRAITS_LENGTH)
      throw new CellError(`The traits are longer than ${MAX_TRAITS_LENGTH} characters.`);
    return joined;
  };
}

export function readSplit(cell: string): string {
  const split = cleanCode(cell).replace(/\s+/g, ",");
  if (!SPLIT_STAND_IN.test(split) && !split.split(",").every((part) => CHOICE_AND_WEIGHT.test(part)))
    throw new CellError(`"${cell.slice(0, 40)}" is not a list of weights, such as "A:50 B:50".`);
  return splitKey(split);
}

/** Tools that read a column with empty cells write it back as "1.0". */
export function readMark(cell: string): boolean {
  if (!/^([01]([.,]0+)?)?$/.test(cell)) throw new CellError(`"${cell.slice(0, 40)}" is not 1, 0 or empty.`);
  return cell.startsWith("1");
}
