import { placeOf } from "../../../../src/core/text-edits.ts";
import { type Character, isBreak, type Piece, textIn } from "./typed.ts";

/**
 * What is typed over several pieces lands in the first. Words that were only typed again go back to their own piece,
 * so that they keep their link, and a name or a number that the page fills in stays the page's.
 */
export function backToOwners(pieces: Piece[], typed: Character[][]) {
  const result = [...typed];
  /** The piece that has the text which is still to be shared out. After a match, the next piece takes it. */
  let holder: number | undefined;
  let lastMatched: number | undefined;
  let rest: Character[] = [];

  function settle() {
    const owner = holder ?? lastMatched;
    if (owner !== undefined)
      result[owner] = [...(holder === undefined ? (result[owner] ?? []) : []), ...rest];
  }

  pieces.forEach((piece, index) => {
    const own = typed[index] ?? [];
    if (own.length) {
      settle();
      [holder, lastMatched, rest] = [
        isBreak(piece) ? undefined : index,
        undefined,
        isBreak(piece) ? [] : own,
      ];
      return;
    }
    const find = piece.shown.trim();
    if (isBreak(piece) || !find || !rest.length) return;
    if (holder === undefined) {
      holder = index;
      return;
    }
    // The holder's own words are not another's.
    const isHolders = pieces[holder]?.shown.includes(find);
    const match =
      !isHolders && /[\p{L}\p{N}]/u.test(find) && RegExp(placeOf({ find })[0], "u").exec(textIn(rest));
    if (!match) return;
    const end = match.index + match[0].length;
    [result[holder], result[index]] = [rest.slice(0, match.index), rest.slice(match.index, end)];
    [holder, lastMatched, rest] = [undefined, index, rest.slice(end)];
  });
  settle();
  return result;
}
