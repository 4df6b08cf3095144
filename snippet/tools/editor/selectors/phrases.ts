import { ownText } from "../../../page/own-text.ts";

const HEADING = "h1,h2,h3,h4,h5,h6,legend,[role=heading]";
const NAMED_LIKE_HEADING = '[class*="title" i],[class*="heading" i],[class*="name" i]';
const MAX_PHRASES = 6;
/** Enough to tell texts apart. More would cost bytes, and end the match at any edit to the rest. */
const MAX_LENGTH = 32;

export interface Phrase {
  words: string;
  /** It is all the text between two tags, so that `exact` can match it. */
  isWhole: boolean;
  /** Prices, counts and dates change by themselves. */
  hasDigits: boolean;
}

const hasDigits = (text: string) => /\p{N}/u.test(text);

function shortened(line: string): string {
  if (line.length <= MAX_LENGTH) return line;
  // A text without spaces, as in Japanese, can be cut only at a mark.
  const end = line.slice(MAX_LENGTH).search(/[^\p{L}\p{N}\p{M}\p{S}]/u);
  return end < 0 ? line : line.slice(0, MAX_LENGTH + end);
}

function phraseOf(line: string): Phrase {
  // Of "Reviews (12)", the words will last.
  const beside = line
    .split(/\S*\p{N}\S*/u)
    .map((part) => part.trim())
    .find((part) => /\p{L}{3}/u.test(part));
  const words = shortened(beside ?? line);
  return { words, isWhole: words === line, hasDigits: hasDigits(words) };
}

const linesOf = (element: Element | null) =>
  element
    ? ownText(element)
        .split("\n")
        .filter((line) => /[\p{L}\p{N}]/u.test(line))
    : [];

/** Pieces of the element's text by which it may be known, starting with its heading or its first words. */
export function phrasesOf(element: Element): Phrase[] {
  const heading = element.querySelector(HEADING) ?? element.querySelector(NAMED_LIKE_HEADING);
  const lines = [...new Set([...linesOf(heading), ...linesOf(element)])].slice(0, MAX_PHRASES);
  const phrases = lines.map(phraseOf).sort((first, second) => +first.hasDigits - +second.hasDigits);
  // "Room 12" and "Room 14" differ in nothing else.
  const numbered = lines
    .filter((line) => hasDigits(line) && !phraseOf(line).hasDigits)
    .map((line) => ({ words: shortened(line), isWhole: shortened(line) === line, hasDigits: true }));
  return [...phrases, ...numbered].filter(({ words }) => words.length <= 4 * MAX_LENGTH);
}
