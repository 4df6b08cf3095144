import { shorten } from "../../../../src/core/describe-action.ts";
import type { WrittenAction } from "../../../../src/core/editor.ts";
import { LINE_BREAK } from "../../../../src/core/text-edits.ts";
import { WIDTH_NAMES, type Width } from "../../../../src/core/widths.ts";
import { isRewritten, toEdits } from "./to-edits.ts";
import { type Character, isPlain, type Piece, textIn } from "./typed.ts";

const MAX_SUMMARY = 200;

function summary(pieces: Piece[], texts: string[]) {
  const gap = (index: number) => (pieces[index]?.parent === pieces[index - 1]?.parent ? "" : " ");
  const joined = texts.map((text, index) => gap(index) + text).join("");
  return shorten(joined.replaceAll(LINE_BREAK, " ").replace(/ ([.,!?])/g, "$1"), MAX_SUMMARY);
}

/**
 * The action for what was typed, if that differs from the page's text. Prose that is rewritten altogether is replaced,
 * which outlasts a change of the old words. Anything else gives way when the page writes something new, as a total
 * does, or a button that says "Added!". Text that an action already replaces stays replaced.
 */
export function actionFor(
  pieces: Piece[],
  typed: Character[][],
  isProse: boolean,
  wasReplaced = false,
): WrittenAction | undefined {
  const edits = toEdits(pieces, typed);
  if (!edits.length) return undefined;
  const was = summary(
    pieces,
    pieces.map(({ shown }) => shown),
  );
  const now = summary(pieces, typed.map(textIn));
  const isNewProse = isProse && !/\d/.test(was) && isRewritten(was, now);
  const isReplaced = (wasReplaced || isNewProse) && typed.flat().every(isPlain);
  return isReplaced
    ? { module: "wa-set-text", text: textIn(typed.flat()).trim(), was }
    : { module: "wa-edit-text", edits, was, now };
}

const atWidths = (action: WrittenAction, widths: Width[]): WrittenAction[] =>
  widths.length ? [{ ...action, widths: widths.length < WIDTH_NAMES.length ? widths : undefined }] : [];

interface Rewrite {
  /** The element's text actions. */
  isOwn(action: WrittenAction): boolean;
  /** The one of those that was typed over. */
  isEarlier(action: WrittenAction): boolean;
  widths?: Width[];
  action?: WrittenAction;
}

/** An element has one text at each width. An edit on top of another would lose its words when that one changes. */
export function withText(actions: WrittenAction[], { isOwn, isEarlier, widths, action }: Rewrite) {
  const taken = actions
    .filter((other) => isOwn(other) && !isEarlier(other))
    .flatMap((other) => other.widths ?? []);
  const own = widths ?? WIDTH_NAMES.filter((name) => !taken.includes(name));
  const rest = actions.flatMap((other) =>
    isEarlier(other) || (isOwn(other) && other.widths)
      ? atWidths(
          other,
          (other.widths ?? WIDTH_NAMES).filter((name) => !own.includes(name)),
        )
      : other,
  );
  return [...rest, ...(action ? atWidths(action, own) : [])];
}
