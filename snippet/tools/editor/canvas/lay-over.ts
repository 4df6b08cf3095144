import { isRendered, styleOf } from "../page/hit.ts";

const TOOLBAR_GAP_PX = 10;
const HIGHLIGHT = "waxwing-typing";

/** What the page needs while it is edited. Its frames would otherwise take the clicks that are meant to pick them. */
export const PAGE_CSS = `iframe, embed, object { pointer-events: none !important }
  ::highlight(${HIGHLIGHT}) { color: transparent; text-shadow: none }`;

/** Calls `draw` now and before each frame, since the page may scroll or move its elements at any time. */
export function everyFrame(view: Window, draw: () => void) {
  let frame = 0;
  const loop = () => {
    draw();
    frame = view.requestAnimationFrame(loop);
  };
  loop();
  return () => view.cancelAnimationFrame(frame);
}

function firstLineOf(element: Element) {
  const walker = element.ownerDocument.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const range = element.ownerDocument.createRange();
  while (walker.nextNode()) {
    const start = walker.currentNode.nodeValue?.search(/\S/) ?? -1;
    if (start < 0) continue;
    range.setStart(walker.currentNode, start);
    range.setEnd(walker.currentNode, start + 1);
    const box = range.getBoundingClientRect();
    if (box.width > 0) return box;
  }
}

/** Keeps a copy exactly over its element, and the toolbar beside it. Returns a function that stops that. */
export function layOver(element: Element, copy: HTMLElement, toolbar: HTMLElement) {
  const view = element.ownerDocument.defaultView as Window;
  const { display } = styleOf(element);
  const { left, width, height } = element.getBoundingClientRect();
  const lines = element.getClientRects();
  const grows = display.startsWith("inline") && lines.length === 1;
  Object.assign(copy.style, {
    display: display.includes("flex") ? "flex" : display.includes("grid") ? "grid" : "block",
    margin: "0",
    float: "none",
    width: grows ? "max-content" : `${width + 1}px`,
    minWidth: `${width}px`,
    maxWidth: `${Math.max(width + 1, view.innerWidth - left)}px`,
    minHeight: `${height}px`,
    textIndent: `${(lines[0]?.left ?? left) - left}px`,
    left: "0",
    top: "0",
  });
  // Generated content and line heights shift text within its box, so the first letters are lined up, not the boxes.
  const [own, copied, box] = [firstLineOf(element), firstLineOf(copy), element.getBoundingClientRect()];
  const shift = own && copied ? [own.left - box.left - copied.left, own.top - box.top - copied.top] : [0, 0];

  return everyFrame(view, () => {
    // A menu may close, or a slide move on, while someone types.
    if (!isRendered(element)) return;
    const now = element.getBoundingClientRect();
    const [x, y] = [now.left + (shift[0] as number), now.top + (shift[1] as number)];
    Object.assign(copy.style, { left: `${x}px`, top: `${y}px` });
    const above = y - toolbar.offsetHeight - TOOLBAR_GAP_PX;
    toolbar.style.top = `${above > 0 ? above : y + copy.offsetHeight + TOOLBAR_GAP_PX}px`;
    toolbar.style.left = `${Math.max(4, Math.min(x + (copied?.left ?? 0), view.innerWidth - toolbar.offsetWidth - 20))}px`;
  });
}

/** Hides an element's text without a change to the DOM, which the page might answer. Returns what shows it again. */
export function coverText(element: Element) {
  const view = element.ownerDocument.defaultView as typeof window;
  if (!view.Highlight) {
    const hiding = element.animate({ color: ["transparent", "transparent"] }, { duration: 1e9 });
    return () => hiding.cancel();
  }
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(element);
  view.CSS.highlights.set(HIGHLIGHT, new view.Highlight(range));
  return () => void view.CSS.highlights.delete(HIGHLIGHT);
}
