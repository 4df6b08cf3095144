import { type EditorState, NEW_PAGE, type WrittenAction } from "../../../../src/core/editor.ts";
import { labelOf } from "../page/labels.ts";
import { ask } from "../session/requests.ts";
import { chosenPage, matches, type Selection, selection, widths } from "../session/selection.ts";
import { page as site, state } from "../session/state.ts";
import { isSameTarget, withAction } from "./with-action.ts";

/** The index of the change set that gets the next change, or NEW_PAGE if that is still to be made. */
export function pageFor({ pages, ownPage }: EditorState, chosen = chosenPage.value) {
  const index = chosen ?? ownPage;
  return index === NEW_PAGE ? pages.findIndex(({ isExact }) => isExact) : index;
}

const ROUTE_LINKS = 'a[href^="#/"], a[href^="#!/"], a[href^="/#/"], a[href^="/#!/"]';

interface Options {
  page?: number;
  gesture?: string;
}

/** Changes the variation's actions on one page. `update` gets them as they are when its turn comes. */
export function changeActions(update: (actions: WrittenAction[]) => WrittenAction[], options: Options = {}) {
  const { page: chosen = chosenPage.peek(), gesture } = options;
  const hasRoutes = !!site.peek().window.document.querySelector(ROUTE_LINKS);
  return ask((current) => {
    const page = pageFor(current, chosen);
    return { type: "edit", page, actions: update(current.pages[page]?.actions ?? []), gesture, hasRoutes };
  }, gesture);
}

export const currentActions = () => state.value?.pages[pageFor(state.value)]?.actions ?? [];

export const withOthers = (label: string, count: number) =>
  count > 1 ? `${label} and ${count - 1} like it` : label;

/** The fields that aim an action at the selection. */
export function aim(label = labelOf((selection.peek() as Selection).element)) {
  const { selector } = selection.peek() as Selection;
  return { selector, widths: widths.peek(), label: withOthers(label, matches.peek().length) };
}

/** The selection's action of one kind, if it has one. */
export const actionOf = (module: string) =>
  currentActions().find(
    (action) =>
      action.module === module &&
      isSameTarget(action, { selector: selection.value?.selector, widths: widths.value }),
  );

/** Adds an action, on the selection unless it has a selector of its own. */
export function add(action: WrittenAction, gesture?: string) {
  const { selector, ...rest } = aim();
  const aimed = { module: action.module, selector, ...rest, ...(action as object) };
  return changeActions((actions) => withAction(actions, aimed), {
    gesture: gesture && `${gesture} ${aimed.selector} ${aimed.widths}`,
  });
}

export const setStyle = (style: Record<string, string>) =>
  add({ module: "wa-set-style", style }, Object.keys(style).join());
