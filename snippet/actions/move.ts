import { maskElement, maskStructure } from "../hydration/mask.ts";
import { prehide } from "../page/hide.ts";
import { type Stay, stays } from "../page/placed.ts";
import { query } from "../page/query.ts";
import { guard } from "../page/touches.ts";
import { onEnd } from "../scope.ts";
import type { Position, Run, Target } from "../types.ts";
import { place } from "./place.ts";
import { createMarker, endStay, isLost, patchDomMethods } from "./stays.ts";
import { keepRendered, type Visual } from "./visual.ts";

/** Handles `wa-move`. */
export const move = (node: Visual & { _destination: Target; _position: Position }, run: Run) =>
  keepRendered(node, run, (element, change) => {
    const watcher = change._watcher;
    const stay = stays.get(element) ?? ({ _node: element, _changes: [] } as unknown as Stay);
    stays.set(element, stay);
    if (!stay._changes.includes(change)) {
      stay._changes.push(change);
      onEnd(change, () => {
        stay._changes = stay._changes.filter((other) => other !== change);
        endStay(stay);
      });
    }
    if (stay._changes.at(-1) !== change) return;

    // After a morph over both places, the element stands wherever the page's new HTML wants it.
    if (isLost(stay._home) && isLost(stay._end)) stay._parent = undefined;
    const isAway = element.parentNode === stay._parent;
    if (isAway && isLost(stay._home)) {
      // The page removed the element's old surroundings, and meant to remove it too.
      endStay(stay);
      return element.remove();
    }
    const destination = query(node._destination, watcher._onHost).find(
      (candidate) => !element.contains(candidate),
    );
    if (!destination) {
      endStay(stay);
      return prehide([element], watcher);
    }

    if (!isAway) {
      endStay(stay);
      stay._home = createMarker(stay);
      stay._end = createMarker(stay);
      patchDomMethods(element.parentNode as Node);
      element.after(stay._home);
    }
    place(change, element, destination, node._position);
    stay._parent = element.parentNode;
    patchDomMethods(stay._parent as Node);
    if (element.nextSibling !== stay._end) element.after(stay._end);
    guard(watcher, stay._home);
    guard(watcher, destination);
    // The two places may be hydrated at different times.
    if (WITH.mask && (maskElement(destination) || change._isMasked))
      [stay._home, element].forEach(maskStructure);
  });
