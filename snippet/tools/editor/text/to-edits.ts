import { diffArrays } from "diff";
import { placeOf, type TextEdit } from "../../../../src/core/text-edits.ts";
import { type Character, isBreak, isPlain, type Piece, textIn, toHtml } from "./typed.ts";

// Turns what was typed into the smallest edits, so that words which were left alone stay the page's.

/** A range of the old text, and the range of the new that replaces it. */
interface Hunk {
  start: number;
  end: number;
  from: number;
  to: number;
}

const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });

const wordsOf = (text: string) => [...segmenter.segment(text)].map(({ segment }) => segment);

/** Browsers type a no-break space wherever a plain one might collapse. */
const evenSpaces = (text: string) => text.replaceAll("\u00a0", " ");

function merged(hunks: Hunk[], shown: string) {
  const result: Hunk[] = [];
  for (const hunk of hunks) {
    const last = result.at(-1);
    if (last && !shown.slice(last.end, Math.max(last.end, hunk.start)).trim())
      Object.assign(last, { end: hunk.end, to: hunk.to });
    else result.push({ ...hunk });
  }
  return result;
}

function hunksOf(shown: string, typed: Character[]): Hunk[] {
  let offset = 0;
  const newWords = wordsOf(evenSpaces(textIn(typed))).map((word) => {
    offset += word.length;
    return { word, isPlain: typed.slice(offset - word.length, offset).every(isPlain) };
  });
  const oldWords = wordsOf(evenSpaces(shown)).map((word) => ({ word, isPlain: true }));
  const comparator = (a: (typeof oldWords)[number], b: typeof a) =>
    a.word === b.word && a.isPlain && b.isPlain;
  const hunks: Hunk[] = [];
  let [start, from] = [0, 0];
  for (const { value, added, removed } of diffArrays(oldWords, newWords, { comparator })) {
    const { length } = value.map(({ word }) => word).join("");
    const hunk = { start, end: start + (added ? 0 : length), from, to: from + (removed ? 0 : length) };
    if (added || removed) hunks.push(hunk);
    [start, from] = [hunk.end, hunk.to];
  }
  return merged(hunks, shown);
}

/** Added words replace nothing that could be looked for, so they take a neighbour along: not a number, which may change. */
function withNeighbour(hunk: Hunk, shown: string): Hunk {
  const reach = (words: string[]) => words.slice(0, words.findIndex((word) => word.trim()) + 1).join("");
  const before = reach(wordsOf(shown.slice(0, hunk.start)).reverse());
  const after = reach(wordsOf(shown.slice(hunk.end)));
  const worth = (words: string) => (!words ? 0 : /\d/.test(words) ? 1 : /\p{L}/u.test(words) ? 3 : 2);
  return worth(before) >= worth(after)
    ? { ...hunk, start: hunk.start - before.length, from: hunk.from - before.length }
    : { ...hunk, end: hunk.end + after.length, to: hunk.to + after.length };
}

const contentOf = (characters: Character[]) =>
  characters.every(isPlain) ? { text: textIn(characters) } : { html: toHtml(characters) };

/** The edit that finds just this range, or nothing if no search would. */
function findEdit(pieces: Piece[], owner: number, start: number, end: number): TextEdit | undefined {
  const { raw, shown, lead } = pieces[owner] as Piece;
  const find = isBreak(pieces[owner] as Piece) ? "\n" : shown.slice(start, end);
  const pattern = RegExp(placeOf({ find })[0], "gu");
  const isAtStart = ({ index }: RegExpExecArray) =>
    index >= lead && raw.slice(lead, index).replace(/[ \t\n\r\f]+/g, " ").length === start;
  const own = find ? [...raw.matchAll(pattern)].findIndex(isAtStart) : -1;
  if (own < 0) return undefined;
  const skip = pieces
    .slice(0, owner)
    .reduce((sum, piece) => sum + [...piece.raw.matchAll(pattern)].length, own);
  return skip ? { find, skip } : { find };
}

/** "3 " and "3 new " differ by " new" after the number, as much as by "new " after the space. The first has a place. */
function beforeLastSpace(hunk: Hunk, shown: string, typed: Character[]): Hunk {
  const { start, end, from, to } = hunk;
  const canShift = start === shown.length && shown.endsWith(" ") && typed[to - 1]?.text === " ";
  return canShift ? { start: start - 1, end: end - 1, from: from - 1, to: to - 1 } : hunk;
}

/** Words added at an end of the text need no neighbour. Nor do those at an end of a node, beside a number that may change. */
function endEdit(pieces: Piece[], owner: number, { start, end }: Hunk): TextEdit | undefined {
  const piece = pieces[owner] as Piece;
  const { shown } = piece;
  const at = start === shown.trimEnd().length ? "end" : start === shown.search(/\S/) ? "start" : undefined;
  const worded = pieces.filter((other) => !isBreak(other) && other.raw.trim());
  if (start !== end || !at || !worded.includes(piece)) return undefined;
  if (piece === worded.at(at === "end" ? -1 : 0)) return { at };
  const isBesideNumber = (at === "end" ? /\d\S*\s*$/ : /^\s*\S*\d/).test(shown);
  return isBesideNumber ? { at, node: worded.indexOf(piece) + 1 } : undefined;
}

function editsOf(pieces: Piece[], owner: number, typed: Character[]): TextEdit[] {
  const piece = pieces[owner] as Piece;
  const { shown } = piece;
  if (isBreak(piece)) return typed.length || !shown ? [] : [{ ...findEdit(pieces, owner, 0, 1), text: "" }];
  const widened = hunksOf(shown, typed)
    .map((hunk) => beforeLastSpace(hunk, shown, typed))
    .map((hunk) =>
      shown.slice(hunk.start, hunk.end).trim() || endEdit(pieces, owner, hunk)
        ? hunk
        : withNeighbour(hunk, shown),
    );
  const toEdit = (hunk: Hunk) => {
    const place = endEdit(pieces, owner, hunk) ?? findEdit(pieces, owner, hunk.start, hunk.end);
    return place && { ...place, ...contentOf(typed.slice(hunk.from, hunk.to)) };
  };
  const edits = merged(widened, shown).map(toEdit);
  if (edits.every(Boolean)) return edits as TextEdit[];
  const whole = toEdit({ start: 0, end: shown.length, from: 0, to: typed.length });
  if (!whole) throw new Error("This text cannot be changed there. Try it next to a word.");
  return [whole];
}

/** `typed` has the characters of each piece. */
export const toEdits = (pieces: Piece[], typed: Character[][]) =>
  typed.flatMap((characters, owner) => editsOf(pieces, owner, characters));

/** Whether no word of the old text is left. */
export function isRewritten(before: string, after: string) {
  const old = wordsOf(before).filter((word) => /[\p{L}\p{N}]/u.test(word));
  return !wordsOf(after).some((word) => old.includes(word));
}
