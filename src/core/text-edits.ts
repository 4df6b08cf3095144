/** One of the `edits` of `wa-edit-text`, as a project file has it. */
export interface TextEdit {
  find?: string;
  /** How many earlier occurrences to pass over. */
  skip?: number;
  at?: "start" | "end";
  /** With `at`: which of the text nodes that have words, from 1. */
  node?: number;
  text?: string;
  html?: string;
}

/** Stands for a `<br>` among an element's texts, in which a newline is only white space. No parsed text holds it. */
export const LINE_BREAK = "\0";

const ENDS = { start: "(?<=^\\s*)(?=[^\\s\\0])", end: "(?<=[^\\s\\0])(?=\\s*$)" };

/** Scripts without letter case, such as Chinese and Thai, may have no spaces between their words. */
const WORD = "[\\p{Lu}\\p{Ll}\\p{N}]";

/** What must not stand beside the words, so that "cat" is not found in "category", nor "18" in "18.50". */
function boundaries(find: string): [before: string, after: string] {
  const has = (pattern: string) => new RegExp(pattern, "u").test(find);
  return [
    has("^\\d") ? `(?<!${WORD}|\\d[.,])` : has(`^${WORD}`) ? `(?<!${WORD})` : "",
    has("\\d$") ? `(?!${WORD}|[.,]\\d)` : has(`${WORD}$`) ? `(?!${WORD})` : "",
  ];
}

/** Where an edit applies: the source of a regular expression, and which of its matches. The last is -1. */
export function placeOf({ find = "", skip = 0, at, node }: TextEdit): [pattern: string, index: number] {
  if (at) return [ENDS[at], node ? node - 1 : at === "start" ? 0 : -1];
  if (find === "\n") return ["\\0", skip];
  const [before, after] = boundaries(find);
  return [before + find.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+") + after, skip];
}
