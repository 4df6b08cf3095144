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

export const isUrl = (actual: string, expected: string) => normalizeUrl(actual) === expected;

export const isIn = (actual: unknown, expected: string[]) => expected.some((item) => is(actual, item));

export const isUrlIn = (actual: string, expected: string[]) => expected.includes(normalizeUrl(actual));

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
