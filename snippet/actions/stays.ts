import { withRealDom } from "../hydration/cover.ts";
import { placed, type Stay, stays } from "../page/placed.ts";

/** Always a new one, since a morph may have rewritten the last into a comment of the page's. */
export const createMarker = (stay: Stay) => {
  const marker = document.createComment("");
  stays.set(marker, stay);
  placed.set(marker, Infinity);
  return marker;
};

/** A morph (Turbo, htmx, Alpine) drops our empty comments, or fills them with the text of the page's. */
export const isLost = (marker?: Comment) => !marker?.isConnected || marker.data;

const sendHome = (stay: Stay) => {
  placed.delete(stay._node);
  if (stay._node.parentNode === stay._parent) stay._home.before(stay._node);
  stay._parent = undefined;
};

export const endStay = (stay: Stay) => {
  sendHome(stay);
  for (const marker of [stay._home, stay._end]) if (!isLost(marker)) marker.remove();
};

/**
 * Frameworks believe that a node is where they put it. React asks the old parent to remove it, or to insert
 * before it, which throws a NotFoundError and unmounts the app: https://dom.spec.whatwg.org/#concept-node-pre-remove
 * So the node goes home first. Vue puts its replacement before whatever follows it, which is our end marker.
 */
export const patchDomMethods = (parent: Node) => {
  for (const method of ["removeChild", "insertBefore", "replaceChild", "moveBefore"]) {
    if (!(method in parent)) continue;
    (parent as unknown as Record<string, unknown>)[method] = (...nodes: Node[]) => {
      for (const node of nodes) {
        const stay = stays.get(node);
        const insertsBeforeMarker = stay?._end === node && node === nodes[1];
        if (insertsBeforeMarker) {
          stay._home.before(nodes[0] as Node);
          return nodes[0];
        }
        const hasLeftThisParent = stay?._node === node && stay._home?.parentNode === parent;
        if (hasLeftThisParent) withRealDom(() => sendHome(stay));
      }
      return Object.getPrototypeOf(parent)[method].apply(parent, nodes);
    };
  }
};
