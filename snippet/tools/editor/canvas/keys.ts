import { signal } from "@preact/signals";
import { nudge, siblingsOf } from "../changes/arrange.ts";
import { duplicate } from "../changes/insert.ts";
import { toggleShown } from "../changes/visibility.ts";
import { childrenOf, parentOf } from "../page/hit.ts";
import { ask } from "../session/requests.ts";
import { save } from "../session/save.ts";
import { clearSelection, picking, reveal, select, selection } from "../session/selection.ts";
import { isBrowsing, isEditing, isFolded, page, showsOriginal, tab } from "../session/state.ts";
import { finishTyping, hasText, startTyping, typing } from "../text/typing.ts";
import { dragging } from "./drag.ts";

/** Asks the panel to focus one of its fields. A new object asks again. */
export const wantedFocus = signal<{ name: "find" | "first" } | undefined>(undefined);

export const SHORTCUTS: [keys: string, meaning: string][] = [
  ["Alt+Shift+W", "Go to the panel"],
  ["/", "Find an element by its words"],
  ["↑ ↓", "Select what is around it, or inside it"],
  ["← →", "Select the previous or next element"],
  ["Enter", "Edit the text, and finish"],
  ["Shift+Enter", "Start a new line"],
  ["Ctrl+B, I, K", "Bold, italic, link"],
  ["Alt+↑ ↓", "Move up or down"],
  ["Ctrl+D", "Duplicate"],
  ["Delete", "Hide or show"],
  ["O", "Flip to the original, and back"],
  ["Ctrl+Z", "Undo. With Shift, redo"],
  ["Ctrl+S", "Save"],
  ["Escape", "Cancel, or select nothing"],
  ["Alt+click", "Select what is behind"],
];

function focusPanel(name: "find" | "first") {
  isFolded.value = false;
  tab.value = "element";
  if (name === "find" && !picking.peek()) clearSelection();
  wantedFocus.value = { name };
}

/** Text is typed over. Anything else is edited in the panel. */
export function editSelected(at?: Node) {
  const element = selection.peek()?.element;
  if (element && hasText(element)) startTyping(at);
  else focusPanel("first");
}

export function flip() {
  finishTyping();
  showsOriginal.value = !showsOriginal.peek();
}

function step(element: Element | undefined) {
  if (!element) return;
  select(element);
  reveal(element);
}

function cancel() {
  if (dragging.peek()) dragging.value = undefined;
  else if (picking.peek()) picking.value = undefined;
  else clearSelection();
}

/** Keys that act on the selection, unless a control of the panel has a use for them. */
function selectionKeys(element: Element): Record<string, () => unknown> {
  const sibling = (offset: number) => siblingsOf(element)[siblingsOf(element).indexOf(element) + offset];
  return {
    enter: () => editSelected(),
    delete: () => toggleShown(element),
    backspace: () => toggleShown(element),
    arrowup: () => step(parentOf(element)),
    arrowdown: () => step(childrenOf(element, page.peek())[0]),
    arrowleft: () => step(sibling(-1)),
    arrowright: () => step(sibling(1)),
  };
}

function commandFor(event: KeyboardEvent, isOnPage: boolean): (() => unknown) | undefined {
  const target = event.composedPath()[0] as HTMLElement;
  const name = `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.altKey ? "alt+" : ""}${event.key?.toLowerCase()}`;
  if (event.altKey && event.shiftKey && event.code === "KeyW")
    return () => focusPanel(selection.peek() ? "first" : "find");
  if (name === "ctrl+s") return save;
  const isInField =
    target.isContentEditable ||
    target.matches?.("textarea, select, input:not([type=checkbox], [type=color], [type=file])");
  if (typing.peek() || (isInField && (!isOnPage || isBrowsing.peek()))) return undefined;
  if (name === "o" && !event.repeat) return flip;
  if (showsOriginal.peek() && name === "escape") return flip;
  if (!isEditing.peek()) return undefined;

  const element = selection.peek()?.element;
  const hasFocus =
    target.matches?.(".outline") ||
    (isOnPage && !target.matches?.("a, button, input, select, textarea, summary"));
  const commands: Record<string, () => unknown> = {
    "ctrl+z": () => ask({ type: event.shiftKey ? "redo" : "undo" }),
    "ctrl+y": () => ask({ type: "redo" }),
    "/": () => focusPanel("find"),
    escape: cancel,
    ...(element && {
      "ctrl+d": () => duplicate(element),
      "alt+arrowup": () => nudge(-1),
      "alt+arrowdown": () => nudge(1),
    }),
    ...(element && hasFocus && selectionKeys(element)),
  };
  if (Object.hasOwn(commands, name)) return commands[name];
  // In the page's own field, Enter picks it and other keys must not fill it in.
  if (isOnPage && isInField && name !== "tab" && !/\+|^f\d/.test(name))
    return () => name === "enter" && select(target);
}

export function onKey(event: KeyboardEvent, isOnPage = false) {
  const command = event.isComposing || event.defaultPrevented ? undefined : commandFor(event, isOnPage);
  if (command || (isOnPage && isEditing.peek())) event.stopImmediatePropagation();
  if (!command) return;
  event.preventDefault();
  command();
}
