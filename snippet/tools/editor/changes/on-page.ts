import { addedBy, addedSelector } from "../../../../src/core/added.ts";
import type { Prepared, WrittenAction } from "../../../../src/core/editor.ts";
import { mediaQueryFor } from "../../../../src/core/widths.ts";
import { page, showsOriginal } from "../session/state.ts";

// How a change fares on the page as it is now.

/** An insert is found by what it added. */
export function elementsOf({ selector, html }: WrittenAction) {
  const added = addedBy(html);
  const own = added ? addedSelector(added) : selector;
  return own ? page.peek().matchesOf(own) : [];
}

export const holdsHere = ({ widths: own }: WrittenAction) =>
  !own || page.peek().window.matchMedia(mediaQueryFor(own)).matches;

/** Why a change does not show, if it does not. */
export function troubleWith(action: WrittenAction, prepared: Prepared | undefined) {
  if (prepared?.error) return prepared.error;
  if (!prepared?.action) return "Shown in previews only";
  if (!action.selector || !holdsHere(action) || showsOriginal.peek()) return undefined;
  const found = elementsOf(action);
  if (!found.length) return "Not on this page now";
  const edited = prepared.edits ? found.filter(page.peek().isEdited).length : found.length;
  if (!edited) return "The words that it changes are gone";
  if (edited < found.length) return `Only ${edited} of the ${found.length} have the words that it changes`;
}
