import { ADDED, addedIn } from "../../../../src/core/added.ts";
import { builtFrom, piecesOf } from "../../../actions/edit-text.ts";
import { showRealDom } from "../../../hydration/cover.ts";
import { slotsByNode } from "../../../page/slots.ts";
import { matchesOf, selectorFor, selectorForAllLike } from "../selectors/index.ts";
import { createPreview } from "./preview.ts";

/**
 * All that must run in the window of the page that it works on. The rest of the editor runs in its own tab, and
 * may be handed this by a frame that shows the site at another width.
 */
export const createSitePage = () => ({
  window,
  ...createPreview(),
  showRealDom,
  selectorFor,
  selectorForAllLike,
  /** As for visitors, a selector finds what the editor inserted only if it names that. */
  matchesOf: (selector: string) =>
    matchesOf(selector).filter((element) => addedIn(selector) || !element.closest(`[${ADDED}]`)),
  piecesOf: (element: Element) => piecesOf(element, Infinity),
  /** Whether some action has changed text or a line break in it. */
  isEdited: (element: Element) =>
    piecesOf(element, Infinity).some((piece) =>
      [...(slotsByNode.get(piece)?.values() ?? [])].some((slot) => Object.keys(slot._layers).length),
    ),
  /** Whether the element holds the formatted text of its parent. */
  isStandIn: (element: Element) => builtFrom.has(element),
});

export type SitePage = ReturnType<typeof createSitePage>;

export interface StageHost {
  /** Called by the page in the editor's frame, or small window, each time that it loads. */
  waxwingStage?(page: SitePage): void;
}
