import { signal } from "@preact/signals";
import { shorten } from "../../../../src/core/describe-action.ts";
import type { Prepared, WrittenAction } from "../../../../src/core/editor.ts";
import { LINE_BREAK } from "../../../../src/core/text-edits.ts";
import type { Edit } from "../../../actions/splice.ts";
import { actionOf, aim, changeActions, pageFor } from "../changes/change.ts";
import { isSameTarget, withAction } from "../changes/with-action.ts";
import { isRendered } from "../page/hit.ts";
import { collapse, kindOf } from "../page/labels.ts";
import { findSelectionAgain, selection } from "../session/selection.ts";
import { page, say, state } from "../session/state.ts";
import { createMirror, type Mirror } from "./mirror.ts";
import { PENDING, readTyped } from "./read-typed.ts";
import { isRewritten, toEdits } from "./to-edits.ts";
import { isPlain, type Piece, textIn } from "./typed.ts";

const MAX_PIECES = 300;
const MAX_SUMMARY = 200;

export interface Typing {
  element: Element;
  mirror: Mirror;
  /** The piece whose text is selected at first. Default: all. */
  first?: number;
  finish(keep?: boolean): void;
}

export const typing = signal<Typing | undefined>(undefined);

export const finishTyping = () => typing.peek()?.finish();

export const hasText = (element: Element) =>
  !element.matches("textarea, select") &&
  page
    .peek()
    .piecesOf(element)
    .some(({ nodeValue }) => nodeValue?.trim());

function summary(pieces: Piece[], texts: string[]) {
  const gap = (index: number) => (pieces[index]?.parent === pieces[index - 1]?.parent ? "" : " ");
  const joined = texts.map((text, index) => gap(index) + text).join("");
  return shorten(joined.replaceAll(LINE_BREAK, " ").replace(/ ([.,!?])/g, "$1"), MAX_SUMMARY);
}

/** The action for what was typed, if that differs from the page's text. */
function actionFor(mirror: Mirror, isBare: boolean, replacing?: WrittenAction): WrittenAction | undefined {
  const { pieces } = mirror;
  const typed = readTyped(mirror);
  const edits = toEdits(pieces, typed);
  if (!edits.length) return undefined;
  const was = summary(
    pieces,
    pieces.map(({ shown }) => shown),
  );
  const text = textIn(typed.flat());
  // New text for the whole element needs none of the old, so it also outlasts a change of that.
  if (isBare && typed.flat().every(isPlain) && (replacing || isRewritten(was, text)))
    return { module: "wa-set-text", text: collapse(text), was: replacing ? replacing.was : was };
  return { module: "wa-edit-text", edits, was, now: summary(pieces, typed.map(textIn)) };
}

/** Lets someone type over the selected element. `at` is the text node that they clicked. */
export function startTyping(at?: Node) {
  finishTyping();
  const [site, selected, current] = [page.peek(), selection.peek(), state.peek()];
  if (!selected || !current) return;
  if (!isRendered(selected.element))
    return say("info", "This is not on screen now. Choose Browse, and open it first.");
  if (site.piecesOf(selected.element).length > MAX_PIECES)
    return say("info", "This holds too much text. Select a part of it.");

  // A second edit replaces the first, so it starts from the text without that.
  const target = aim(kindOf(selected.element));
  const [earlier, replacing] = [actionOf("wa-edit-text"), actionOf("wa-set-text")];
  const isEarlier = ({ action }: Prepared) =>
    action?.module === "wa-edit-text" && isSameTarget(action, target);
  const edits = earlier && (current.pages[pageFor(current)]?.prepared.find(isEarlier)?.edits as Edit[]);
  const { mirror, first, isBare } = site.without(() => {
    const element = selected.element.isConnected
      ? selected.element
      : (site.matchesOf(selected.own)[0] as Element);
    const nodes = site.piecesOf(element);
    return {
      mirror: createMirror(element, nodes, edits),
      first: nodes.indexOf(at as ChildNode),
      isBare: !element.firstElementChild,
    };
  }, isEarlier);
  findSelectionAgain();
  const untouched = mirror.root.innerHTML;

  function finish(keep = true) {
    try {
      if (!keep || mirror.root.innerHTML === untouched) return;
      for (const link of mirror.root.querySelectorAll(`a[href="${PENDING}"]`))
        link.replaceWith(...link.childNodes);
      const action = actionFor(mirror, isBare, replacing);
      changeActions((actions) => {
        const rest = actions.filter((other) => !isEarlier({ action: other }));
        return action
          ? withAction(rest, {
              module: action.module,
              selector: target.selector,
              ...(action as object),
              ...(target as object),
            })
          : rest;
      });
    } catch (error) {
      say("error", (error as Error).message);
    } finally {
      typing.value = undefined;
    }
  }
  // Beside other text, as a price is beside its heading, only what was clicked is typed over.
  const hasBlocks = mirror.pieces.some(({ shown, parent }) => shown.trim() && parent !== at?.parentElement);
  typing.value = {
    element: selection.peek()?.element ?? selected.element,
    mirror,
    first: hasBlocks && first >= 0 ? first : undefined,
    finish,
  };
}
