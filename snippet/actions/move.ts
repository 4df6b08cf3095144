import { prehide } from "../page/hide.ts";
import { whenHydrated } from "../page/hydration.ts";
import { query } from "../page/query.ts";
import { guard } from "../page/watch.ts";
import { onEnd } from "../scope.ts";
import type { Position, Run, Target } from "../types.ts";
import { place, placed } from "./place.ts";
import { type Change, keepRendered, type Visual } from "./visual.ts";

interface Stay {
  /** Keeps the element's old place. */
  _home: Comment;
  /** Follows the element in its new place. */
  _end: Comment;
  /** Where we put the element. If it is elsewhere, the page has taken it. */
  _parent?: Node | null;
  /** The moves that want it. The last one decides. */
  _changes: Change[];
}

/** By the element, and by its end marker. */
const stays = new WeakMap<Node, Stay>();

const sendHome = (element: Node, stay: Stay) => {
  placed.delete(element);
  if (element.parentNode === stay._parent) stay._home.before(element);
  stay._parent = undefined;
};

const leave = (element: Node, stay: Stay) => {
  sendHome(element, stay);
  stay._home.remove();
  stay._end.remove();
};

/**
 * Frameworks believe that the element is where they put it. React asks the old parent to remove it, or to
 * insert before it, and would crash. Vue puts its replacement before whatever follows it: our end marker.
 */
const keepUpAppearances = (parent: Node) => {
  for (const method of ["removeChild", "insertBefore", "replaceChild"] as const) {
    parent[method] = (...nodes: Node[]) => {
      for (const node of nodes) {
        const stay = stays.get(node);
        if (stay?._end === node && node === nodes[1]) {
          stay._home.before(nodes[0] as Node);
          return nodes[0];
        }
        if (stay?._home.parentNode === parent && stay._end !== node) sendHome(node, stay);
      }
      return Reflect.apply(Node.prototype[method], parent, nodes);
    };
  }
};

/** Handles `wa-move`. */
export const move = (node: Visual & { _destination: Target; _position: Position }, run: Run) =>
  keepRendered(node, run, (element, change) => {
    const watcher = change._watcher;
    const stay = stays.get(element) ?? { _home: new Comment(), _end: new Comment(), _changes: [] };
    const { _home: home, _end: end } = stay;
    stays.set(element, stay).set(end, stay);
    if (!stay._changes.includes(change)) {
      stay._changes.push(change);
      onEnd(change, () => {
        stay._changes = stay._changes.filter((other) => other !== change);
        leave(element, stay);
      });
    }
    if (stay._changes[stay._changes.length - 1] !== change) return;

    const isAway = element.parentNode === stay._parent;
    if (isAway && !home.isConnected) {
      // The page removed the element's old surroundings, and meant to remove it too.
      leave(element, stay);
      return element.isConnected && element.remove();
    }
    const destination = query(node._destination).find((candidate) => !element.contains(candidate));
    if (!destination || (WITH.hydration && !whenHydrated(destination, watcher))) {
      leave(element, stay);
      return prehide([element], watcher);
    }

    if (!isAway) {
      keepUpAppearances(element.parentNode as Node);
      element.after(home);
    }
    place(change, element, destination, node._position);
    stay._parent = element.parentNode;
    keepUpAppearances(stay._parent as Node);
    placed.set(end, Infinity);
    if (element.nextSibling !== end) element.after(end);
    guard(watcher, home);
    guard(watcher, destination);
  });
