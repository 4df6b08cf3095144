import type { SitePage } from "./site-page.ts";

// Which element a pointer means.

export const HOST_NAME = "waxwing-editor";

const CONTENT = /^(img|svg|video|canvas|iframe|input|select|textarea|button)$/;

export const styleOf = (element: Element) =>
  (element.ownerDocument.defaultView ?? window).getComputedStyle(element);

export const isRendered = (element: Element) => element.getClientRects().length > 0;

export function areaOf(element: Element) {
  const { width, height } = element.getBoundingClientRect();
  return width * height;
}

export function parentOf(element: Element): Element | undefined {
  const parent = element.parentElement ?? (element.getRootNode() as ShadowRoot).host;
  return parent?.localName === "html" ? undefined : parent;
}

/** From the element itself up to the body. */
export function ancestry(element: Element): Element[] {
  const parent = parentOf(element);
  return [element, ...(parent ? ancestry(parent) : [])];
}

export const childrenOf = (element: Element, page: SitePage) =>
  element.localName === "svg"
    ? []
    : [...(element.shadowRoot?.children ?? []), ...element.children].filter(
        (child) =>
          isRendered(child) && !page.isStandIn(child) && !["br", HOST_NAME].includes(child.localName),
      );

const holds = (element: Element, x: number, y: number) =>
  [...element.getClientRects()].some(
    ({ left, right, top, bottom }) => x >= left && x <= right && y >= top && y <= bottom,
  );

/** The browser's own hit test passes over what is inert or takes no pointer events. */
function unreachableIn(element: Element, x: number, y: number): Element[] {
  const child = [...element.children].findLast((each) => {
    if (!holds(each, x, y)) return false;
    const { pointerEvents, opacity, visibility } = styleOf(each);
    return (
      (pointerEvents === "none" || each.closest("[inert]")) && opacity !== "0" && visibility === "visible"
    );
  });
  return child ? [...unreachableIn(child, x, y), child] : [];
}

function hitsIn(root: Document | ShadowRoot, x: number, y: number): Element[] {
  return root
    .elementsFromPoint(x, y)
    .filter((hit) => hit.getRootNode() === root && hit.localName !== HOST_NAME)
    .flatMap((hit) => [
      ...(hit.shadowRoot ? hitsIn(hit.shadowRoot, x, y) : []),
      ...unreachableIn(hit, x, y),
      hit,
    ]);
}

/** A drawing is picked whole, and formatted text with the element that it stands in. */
export function pickable(element: Element, page: SitePage) {
  const standIn = ancestry(element).findLast(page.isStandIn);
  return standIn?.parentElement ?? element.closest("svg") ?? element;
}

/** An empty box that lies over something, as a tint or a link over a whole card does. */
function isCover(element: Element, behind: Element[]) {
  if (CONTENT.test(element.localName) || element.textContent?.trim()) return false;
  const empty = ancestry(element).filter((each) => !each.textContent?.trim());
  const cover = empty.find((each) => /absolute|fixed/.test(styleOf(each).position));
  if (!cover || styleOf(cover).backgroundImage.includes("url(")) return false;
  return behind.some((other) => !cover.contains(other) && areaOf(cover) > areaOf(other) / 2);
}

function isOpaque(element: Element) {
  const { backgroundColor, opacity } = styleOf(element);
  return opacity === "1" && !/^rgba|\//.test(backgroundColor);
}

/** All that is at a point: first what a person most likely means, then the rest from front to back. */
export function elementsAt(page: SitePage, x: number, y: number): Element[] {
  const hits = hitsIn(page.window.document, x, y).filter(({ localName }) => localName !== "html");
  const stack = [...new Set(hits.map((hit) => pickable(hit, page)))];
  // A hit outside an element's own box is on its ::after, which is how a link is stretched over a card.
  const meant = stack.find((hit, index) => holds(hit, x, y) && !isCover(hit, stack.slice(index + 1)));
  if (!meant) return stack;
  // What a modal hides is not here to whoever looks.
  const wall = stack.findIndex((hit, index) => index >= stack.indexOf(meant) && isOpaque(hit));
  return [meant, ...stack.slice(0, wall < 0 ? undefined : wall + 1).filter((hit) => hit !== meant)];
}
