import { imageNear, replaceWithFile } from "../changes/images.ts";
import { elementsAt, pickable } from "../page/hit.ts";
import type { SitePage } from "../page/site-page.ts";
import { findSelectionAgain, hovered, picking, select, selection } from "../session/selection.ts";
import { isEditing, say } from "../session/state.ts";
import { finishTyping } from "../text/typing.ts";
import { dragging, followPress } from "./drag.ts";
import { editSelected, onKey } from "./keys.ts";

const SWALLOWED = ["mousedown", "mouseup", "auxclick", "submit", "dragstart"];
const MAIN_BUTTON = 0;

/** The text node at a point, if one is there. */
function textAt(element: Element, x: number, y: number) {
  const range = element.ownerDocument.createRange();
  return [...element.childNodes].find((node) => {
    range.selectNodeContents(node);
    const isUnder = ({ left, right, top, bottom }: DOMRect) =>
      x >= left && x <= right && y >= top && y <= bottom;
    return node.nodeType === node.TEXT_NODE && [...range.getClientRects()].some(isUnder);
  });
}

function pick(nearby: Element[], isCycling = false) {
  const current = selection.peek()?.element;
  const element = nearby[isCycling ? (nearby.indexOf(current as Element) + 1) % nearby.length : 0];
  if (!element) return;
  const taker = picking.peek();
  if (taker) taker(element);
  // A second click keeps "all like this", so that a double click can edit them all.
  else if (element !== current) select(element, { nearby });
}

/** While the editor edits, turns what is done to the page into picks, drags and drops, and keeps it from the page. */
export function attachPicker(page: SitePage, host: Element, isShown: () => boolean) {
  const view = page.window;
  const isOurs = (event: Event) => event.composedPath().includes(host);
  const isOn = () => isEditing.peek() && isShown();
  const under = ({ clientX, clientY }: MouseEvent) => elementsAt(page, clientX, clientY);
  let release: (() => void) | undefined;

  function take<Type extends keyof WindowEventMap>(type: Type, then?: (event: WindowEventMap[Type]) => void) {
    const listener = (event: WindowEventMap[Type]) => {
      if (!isOn() || isOurs(event)) return;
      // Cancelling a pointer's own events would leave the focus to move, and a touch unable to scroll.
      if (!/^(pointer|touch)/.test(type)) event.preventDefault();
      event.stopImmediatePropagation();
      then?.(event);
    };
    view.addEventListener(type, listener, true);
  }

  // A pointer picks as it is released, because browsers fire no click on a disabled button.
  view.addEventListener(
    "pointerup",
    () => {
      release?.();
      release = undefined;
    },
    true,
  );
  for (const type of [...SWALLOWED, "pointerup", "touchstart", "touchend"])
    take(type as keyof WindowEventMap);
  take("pointerdown", (event) => {
    if (event.button !== MAIN_BUTTON) return;
    // What was typed belongs to the element that is still selected.
    finishTyping();
    for (const editor of [host, document.querySelector(host.localName)])
      (editor?.shadowRoot?.activeElement as HTMLElement | null)?.blur();
    const [source] = under(event);
    if (source) release = followPress(page, event, source, () => pick(under(event), event.altKey));
  });
  // The keyboard fires only a click, whose `detail`, the number of presses of a pointer, is then 0.
  take("click", (event) => {
    const [target] = event.composedPath();
    if (!event.detail && event.isTrusted) pick([pickable(target as Element, page)]);
  });
  take("dblclick", ({ clientX, clientY }) => {
    const element = selection.peek()?.element;
    if (element) editSelected(textAt(element, clientX, clientY));
  });
  view.addEventListener(
    "pointermove",
    (event) => {
      // A row of the list of changes outlines its own.
      if (isOurs(event) || !isOn()) return;
      const [element] = dragging.peek() ? [] : under(event);
      if (hovered.peek()[0] !== element) hovered.value = element ? [element] : [];
    },
    true,
  );
  const unhover = () => {
    hovered.value = [];
  };
  host.addEventListener("pointerenter", unhover);
  view.document.documentElement.addEventListener("pointerleave", unhover);

  take("dragover", (event) => {
    const [element, ...nearby] = under(event);
    const image = element && imageNear(element, nearby);
    if (hovered.peek()[0] !== image) hovered.value = image ? [image] : [];
  });
  take("drop", (event) => {
    const [element, ...nearby] = under(event);
    const image = element && imageNear(element, nearby);
    const [file] = event.dataTransfer?.files ?? [];
    if (!image || !file) return say("info", "To replace an image, drop a file from your computer on it.");
    if (image !== selection.peek()?.element) select(image);
    replaceWithFile(image, file);
  });

  view.addEventListener("keydown", (event) => isShown() && !isOurs(event) && onKey(event, true), true);
  view.setInterval(() => isOn() && findSelectionAgain(), 250);

  /** For the handle on the selection's outline. */
  return function startDrag(event: PointerEvent, source: Element) {
    release = followPress(page, event, source);
  };
}
