import { signal } from "@preact/signals";
import type { Prepared, WrittenAction } from "../../../../src/core/editor.ts";
import type { Edit } from "../../../actions/splice.ts";
import { aim, changeActions, pageFor } from "../changes/change.ts";
import { holdsHere, troubleWith } from "../changes/on-page.ts";
import { isRendered } from "../page/hit.ts";
import { kindOf } from "../page/labels.ts";
import { findSelectionAgain, selection } from "../session/selection.ts";
import { page, say, state } from "../session/state.ts";
import { createMirror, type Mirror } from "./mirror.ts";
import { PENDING, readTyped } from "./read-typed.ts";
import { actionFor, withText } from "./text-action.ts";
import { backToOwners } from "./typed-over.ts";

const MAX_PIECES = 300;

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

const isProse = (element: Element) =>
  !element.firstElementChild &&
  /^(Headline|Heading|Paragraph)$/.test(kindOf(element)) &&
  !element.closest("button, [aria-live], [role=status], [role=alert]");

/** What an action has done to these pieces, as edits. */
function editsOf({ action, edits }: Prepared, nodes: ChildNode[]) {
  const worded = nodes.filter(({ nodeValue }) => nodeValue?.trim());
  return (
    (edits as Edit[] | undefined) ??
    worded.map((_, index): Edit => ["\\S[^]*", index, index ? [] : [`${action?.text}`]])
  );
}

/** Says so if the edit reaches less than it seems to. */
function checkReach({ pieces }: Mirror, isOwn: (action: WrittenAction) => boolean) {
  const current = state.peek();
  const prepared = current?.pages[pageFor(current)]?.prepared.findLast(
    ({ action }) => action && isOwn(action),
  );
  const trouble = prepared?.action && troubleWith(prepared.action, prepared);
  if (trouble) say("warning", trouble);
  else if (pieces.some(({ raw, isHidden }) => isHidden && /\p{L}/u.test(raw)))
    say("info", "Some of this text is hidden here, and stays as it is. Check the other views.");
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

  const target = aim(kindOf(selected.element));
  // Over child elements, `wa-set-text` hides some. That is left as it is, and the edit goes on top.
  const modules = selected.element.firstElementChild ? ["wa-edit-text"] : ["wa-edit-text", "wa-set-text"];
  const isOwn = ({ module, selector }: WrittenAction) =>
    modules.includes(module) && selector === target.selector;
  const earlier = current.pages[pageFor(current)]?.prepared.findLast(
    ({ action }) => action && isOwn(action) && holdsHere(action),
  );
  const isEarlier = (action?: WrittenAction) =>
    !!action &&
    isOwn(action) &&
    action.module === earlier?.action?.module &&
    `${action.widths}` === `${earlier.action.widths}`;

  // A second edit replaces the first, so it is compared with the text without that.
  const { mirror, first, isRewritable } = site.without(
    () => {
      const element = selected.element.isConnected
        ? selected.element
        : (site.matchesOf(selected.own)[0] as Element);
      const nodes = site.piecesOf(element);
      const mirror = createMirror(element, nodes, earlier && editsOf(earlier, nodes));
      return { mirror, first: nodes.indexOf(at as ChildNode), isRewritable: isProse(element) };
    },
    ({ action }) => isEarlier(action),
  );
  findSelectionAgain();
  const untouched = mirror.root.innerHTML;

  function commit() {
    for (const link of mirror.root.querySelectorAll(`a[href="${PENDING}"]`))
      link.replaceWith(...link.childNodes);
    const typed = backToOwners(mirror.pieces, readTyped(mirror));
    const made = actionFor(mirror.pieces, typed, isRewritable, earlier?.action?.module === "wa-set-text");
    const action = made && {
      module: made.module,
      selector: target.selector,
      ...(made as object),
      label: target.label,
    };
    changeActions((actions) => withText(actions, { isOwn, isEarlier, widths: target.widths, action })).then(
      ({ error }) => error || checkReach(mirror, isOwn),
    );
  }

  function finish(keep = true) {
    try {
      if (keep && mirror.root.innerHTML !== untouched) commit();
    } catch (error) {
      say("error", (error as Error).message);
    } finally {
      typing.value = undefined;
    }
  }
  // Beside other text, as a price is beside its heading, only what was clicked is typed over.
  const hasOthers = mirror.pieces.some(({ shown, parent }) => shown.trim() && parent !== at?.parentElement);
  const element = selection.peek()?.element ?? selected.element;
  typing.value = { element, mirror, first: hasOthers && first >= 0 ? first : undefined, finish };
}
