import type { Markup } from "./build.ts";

/** `index` says which match of `pattern`, counted through all the texts. */
export type Edit = [pattern: string, index: number, content: Markup[]];

/**
 * What each of an element's texts becomes. If any edit finds no place, the result is `undefined`: half of a
 * rewritten sentence would say what nobody wrote.
 */
export const splice = (texts: string[], edits: Edit[]): Markup[][] | undefined => {
  const cuts = texts.map((): [start: number, end: number, content: Markup[]][] => []);
  for (const [pattern, index, content] of edits) {
    const found = texts
      .flatMap((text, owner) => [...text.matchAll(RegExp(pattern, "gu"))].map((match) => ({ owner, match })))
      .at(index);
    if (!found) return;
    const { owner, match } = found;
    cuts[owner]?.push([match.index, match.index + match[0].length, content]);
  }
  return texts.map((text, owner) => {
    const parts: Markup[] = [];
    let done = 0;
    for (const [start, end, content] of cuts[owner]?.sort((a, b) => a[0] - b[0] || a[1] - b[1]) ?? []) {
      parts.push(text.slice(done, start), ...content);
      done = Math.max(done, end);
    }
    return [...parts, text.slice(done)];
  });
};
