import { decode } from "../decode.ts";

// One export per operator, so that a script holds only those that its project uses.

/** Missing values give no text and so fail every operator; a list passes when any item does. */
const texts = (actual: unknown): string[] => (actual == null ? [] : [actual].flat().map(String));

/** Blank text is no number, although `Number("")` is 0. */
const numbers = (actual: unknown): number[] =>
  texts(actual).map((text) => (text.trim() ? +text : Number.NaN));

/** What `is` compares on URLs: no letter case, trailing slash or percent-encoding. */
export const normalizeUrl = (url: string): string =>
  decode(url.replace(/^([^?#]*?)\/?(?=[?#]|$)/, "$1")).toLowerCase();

export const is = (actual: unknown, expected: string) => texts(actual).includes(expected);

export const isUrl = (actual: string | undefined, expected: string) =>
  actual != null && normalizeUrl(actual) === expected;

export const isIn = (actual: unknown, expected: Set<string>) =>
  texts(actual).some((text) => expected.has(text));

export const isUrlIn = (actual: string | undefined, expected: string[]) =>
  expected.some((item) => isUrl(actual, item));

/** On a list, whole items count: the trait `status:vip` does not contain `status:v`. */
export const contains = (actual: unknown, expected: string) =>
  actual != null && (Array.isArray(actual) ? texts(actual) : `${actual}`).includes(expected);

export const starts = (actual: unknown, expected: string) =>
  texts(actual).some((text) => text.startsWith(expected));

export const ends = (actual: unknown, expected: string) =>
  texts(actual).some((text) => text.endsWith(expected));

export const matches = (actual: unknown, expected: RegExp) =>
  texts(actual).some((text) => expected.test(text));

export const exists = (actual: unknown) => texts(actual).length > 0;

export const filled = (actual: unknown) => !!actual;

export const eq = (actual: unknown, expected: number) => numbers(actual).includes(expected);

export const gt = (actual: unknown, expected: number) => numbers(actual).some((number) => number > expected);

export const gte = (actual: unknown, expected: number) =>
  numbers(actual).some((number) => number >= expected);

export const lt = (actual: unknown, expected: number) => numbers(actual).some((number) => number < expected);

export const lte = (actual: unknown, expected: number) =>
  numbers(actual).some((number) => number <= expected);

// GrowthBook's operators, with the conversions that its specification takes from JavaScript.
// There, a missing value is null.

export const same = (actual: unknown, expected: unknown) => (actual ?? null) === expected;

export const alike = (actual: unknown, expected: string | number | boolean) =>
  actual != null &&
  (typeof expected === "string"
    ? `${actual}`
    : typeof expected === "number"
      ? +(actual as number)
      : !!actual) === expected;

export const among = (actual: unknown, expected: Set<unknown>) =>
  Array.isArray(actual) ? actual.some((item) => expected.has(item)) : expected.has(actual ?? null);

export const above = (actual: unknown, expected: number) => ((actual ?? null) as number) > expected;

export const atLeast = (actual: unknown, expected: number) => ((actual ?? null) as number) >= expected;

export const below = (actual: unknown, expected: number) => ((actual ?? null) as number) < expected;

export const atMost = (actual: unknown, expected: number) => ((actual ?? null) as number) <= expected;

export const someItem = (actual: unknown, test: (item: unknown) => boolean) =>
  Array.isArray(actual) && actual.some((item) => item != null && test(item));
