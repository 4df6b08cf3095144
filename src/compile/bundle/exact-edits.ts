// An edit to source text that misses would go unnoticed, and leave a wrong or a larger script. These throw.

function splitExactly(source: string, text: string, times: number, where: string): string[] {
  const parts = source.split(text);
  const found = parts.length - 1;
  if (found !== times) throw new Error(`${where} should hold "${text}" ${times} times, not ${found}.`);
  return parts;
}

export interface Replacement {
  text: string;
  by: string;
  times: number;
}

/** `where` names the source in the error. */
export const replaceExactly = (source: string, { text, by, times }: Replacement, where: string) =>
  splitExactly(source, text, times, where).join(by);

/** The text from the only `start` to the first `end` after it, with both. */
export function cutExactly(source: string, start: string, end: string, where: string): string {
  const [, rest = ""] = splitExactly(source, start, 1, where);
  const length = rest.indexOf(end);
  if (length < 0) throw new Error(`${where} should hold ${JSON.stringify(end)} after "${start}".`);
  return start + rest.slice(0, length) + end;
}
