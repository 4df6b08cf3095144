import type { Run } from "../types.ts";
import { patchAttribute } from "./attributes.ts";
import { IMPORTANT, patchStyle } from "./properties.ts";
import { keepRendered, type Visual } from "./visual.ts";

interface NewImage extends Visual {
  _src: string;
  _alt?: string;
  /** The old image's own size. */
  _size?: [width: number, height: number];
  _fit: string;
}

/**
 * With size containment the image lays out as if its file had that size, whatever the page's CSS and the window's
 * width, and before the file has come. https://drafts.csswg.org/css-contain-2/#containment-size
 */
const sameBox = ([width, height]: [number, number], fit: string) =>
  Object.entries({
    contain: "size",
    "contain-intrinsic-size": `${width}px ${height}px`,
    "aspect-ratio": `${width}/${height}`,
    "object-fit": fit,
  });

/** Handles `wa-set-image`. */
export const setImage = (node: NewImage, run: Run) =>
  keepRendered(node, run, (element, change) => {
    if (element.localName !== "img") return;
    // Browsers prefer a `srcset`, on the image or on a <source> of its <picture>, to the new `src`.
    const parent = element.parentElement;
    for (const owner of parent?.localName === "picture" ? parent.children : [element])
      patchAttribute(change, owner, "srcset", null);
    patchAttribute(change, element, "src", node._src);
    if (node._alt !== undefined) patchAttribute(change, element, "alt", node._alt);
    for (const [name, value] of node._size ? sameBox(node._size, node._fit) : [])
      patchStyle(change, element, name, value + IMPORTANT);
  });
