import { LINE_BREAK } from "../../../../src/core/text-edits.ts";

// An element's text as the page has it, and as someone typed over it.

/** One text node or line break of the page. */
export interface Piece {
  /** As the runtime will see it. */
  raw: string;
  /** As a person sees it, with white space collapsed. Empty if it is hidden. */
  shown: string;
  /** Where `shown` starts in `raw`. */
  lead: number;
  /** Equal for pieces in the same element. */
  parent: unknown;
}

/** What differs from the format that the page gives the piece. */
export interface Format {
  bold?: boolean;
  italic?: boolean;
  href?: string;
}

/** One UTF-16 unit. A new line break is "\n", and a line break of the page's is LINE_BREAK. */
export interface Character extends Format {
  text: string;
}

export const isBreak = ({ raw }: Piece) => raw === LINE_BREAK;

export const textIn = (characters: Character[]) => characters.map(({ text }) => text).join("");

export const formatKey = ({ bold, italic, href }: Format) => JSON.stringify([bold, italic, href]);

export const isPlain = (character: Character) =>
  formatKey(character) === formatKey({}) && character.text !== "\n";

export const escapeHtml = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");

function runsOf(characters: Character[], keyOf: (character: Character) => unknown) {
  const runs: [Character, ...Character[]][] = [];
  for (const character of characters) {
    const last = runs.at(-1);
    if (last && keyOf(last[0]) === keyOf(character)) last.push(character);
    else runs.push([character]);
  }
  return runs;
}

function formatted(run: [Character, ...Character[]]) {
  const [{ bold, italic }] = run;
  let html = escapeHtml(textIn(run)).replaceAll("\n", "<br>");
  if (italic !== undefined)
    html = italic ? `<i>${html}</i>` : `<span style="font-style:normal">${html}</span>`;
  if (bold !== undefined) html = bold ? `<b>${html}</b>` : `<span style="font-weight:400">${html}</span>`;
  return html;
}

export const toHtml = (characters: Character[]) =>
  runsOf(characters, ({ href }) => href)
    .map((linked) => {
      const inner = runsOf(linked, formatKey).map(formatted).join("");
      return linked[0].href ? `<a href="${escapeHtml(linked[0].href)}">${inner}</a>` : inner;
    })
    .join("");
