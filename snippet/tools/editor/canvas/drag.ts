import { signal } from "@preact/signals";
import { placeBeside, siblingsOf } from "../changes/arrange.ts";
import { ancestry, elementsAt } from "../page/hit.ts";
import type { SitePage } from "../page/site-page.ts";
import { select } from "../session/selection.ts";

const THRESHOLD_PX = 6;
const SCROLL_EDGE_PX = 60;
const SCROLL_STEP_PX = 14;

export interface Drop {
  moved: Element;
  sibling: Element;
  position: "before" | "after";
  /** The side of the sibling at which it lands. */
  side: "left" | "right" | "top" | "bottom";
}

/** Set from when a press has moved far enough to be a drag. */
export const dragging = signal<{ drop?: Drop } | undefined>(undefined);

/** Of the two elements' ancestors, those that are siblings. So a card can be taken by its picture, and dropped on another's price. */
function dropAt(page: SitePage, source: Element, x: number, y: number): Drop | undefined {
  const [under] = elementsAt(page, x, y);
  const sources = ancestry(source);
  if (!under || sources.includes(under)) return undefined;
  const sibling = ancestry(under).find(({ parentElement }) =>
    sources.slice(1).includes(parentElement as Element),
  );
  const moved = sources.find(({ parentElement }) => parentElement === sibling?.parentElement);
  if (!sibling || !moved || moved === sibling) return undefined;

  const box = sibling.getBoundingClientRect();
  const siblings = siblingsOf(sibling);
  const beside = siblings.find((other) => {
    const { top, bottom } = other.getBoundingClientRect();
    return other !== sibling && top < box.bottom - 1 && bottom > box.top + 1;
  });
  const side = beside
    ? x < box.left + box.width / 2
      ? "left"
      : "right"
    : y < box.top + box.height / 2
      ? "top"
      : "bottom";
  // A row may run from right to left.
  const isReversed =
    !!beside &&
    siblings.indexOf(beside) < siblings.indexOf(sibling) !== beside.getBoundingClientRect().left < box.left;
  return {
    moved,
    sibling,
    side,
    position: (side === "left" || side === "top") !== isReversed ? "before" : "after",
  };
}

/** Follows a press. If it ends without having moved, it was a click. */
export function followPress(
  page: SitePage,
  press: PointerEvent,
  source: Element,
  onClick: () => void = () => {},
) {
  const view = page.window;
  const stopping = new view.AbortController();
  const options = { capture: true, signal: stopping.signal };
  let { clientX: x, clientY: y } = press;

  function stop() {
    stopping.abort();
    dragging.value = undefined;
  }

  function track() {
    if (stopping.signal.aborted) return;
    // Escape ends a drag by clearing the signal.
    if (!dragging.peek()) return stop();
    const step = y < SCROLL_EDGE_PX ? -1 : y > view.innerHeight - SCROLL_EDGE_PX ? 1 : 0;
    const isHeadingThere = step * (y - press.clientY) > SCROLL_EDGE_PX / 2;
    if (isHeadingThere) view.scrollBy({ top: step * SCROLL_STEP_PX, behavior: "instant" });
    dragging.value = { drop: dropAt(page, source, x, y) };
    view.requestAnimationFrame(track);
  }

  let isDrag = false;
  view.addEventListener(
    "pointermove",
    (event) => {
      ({ clientX: x, clientY: y } = event);
      if (isDrag || Math.hypot(x - press.clientX, y - press.clientY) < THRESHOLD_PX) return;
      isDrag = true;
      dragging.value = {};
      track();
    },
    options,
  );
  view.addEventListener("pointercancel", stop, options);

  /** The picker hears the release, as it keeps that from the page. */
  return function release() {
    const drop = !stopping.signal.aborted && dragging.peek() && dropAt(page, source, x, y);
    const isClick = !isDrag && !stopping.signal.aborted;
    stop();
    if (isClick) onClick();
    if (!drop) return;
    placeBeside(drop.moved, drop.sibling, drop.position);
    if (drop.moved.isConnected) select(drop.moved);
  };
}
