import { whenHydrated } from "../page/hydration.ts";
import { guard, type Watcher, watch } from "../page/watch.ts";
import { end, onEnd } from "../scope.ts";
import type { Action, Run, Scope, Target } from "../types.ts";
import { madeAt } from "./build.ts";
import { type Layer, repaint } from "./patch.ts";

export interface Visual extends Action {
  _target: Target;
}

/** What one action has done to one element. */
export interface Change extends Layer, Scope {
  _watcher: Watcher;
  /** When its action started, relative to the others. */
  _order: number;
  /** The nodes that the action made for this element. */
  _nodes?: ChildNode[];
  /** It stopped matching through an edit of ours, which is no reason to revert. */
  _pinned?: boolean;
}

let clock = 0;

/**
 * Keeps every match of an action rendered until its change set ends. `render` runs again whenever the
 * page touches a match, and must write nothing that is already so.
 */
export const keepRendered = (
  node: Visual,
  run: Run,
  render: (element: HTMLElement, change: Change) => void,
) => {
  const started = ++clock;
  const changes = new Map<Element, Change>();
  // Moving the first item of a list makes another the first: an action must not chase its own effects.
  const selfMade = new WeakSet<Element>();

  const release = (change: Change, element: Element) => {
    changes.delete(element);
    end(change);
    repaint(change);
  };
  onEnd(run, () => changes.forEach(release));

  watch(run, node._target, (matches, watcher, cause) => {
    const matching = new Set(matches);
    changes.forEach((change, element) => {
      change._pinned = !matching.has(element) && element.isConnected && (change._pinned || !!cause);
      if (!matching.has(element) && !change._pinned) release(change, element);
    });

    for (const element of matches) {
      if (changes.has(element)) continue;
      if (cause === watcher) selfMade.add(element);
      // Skipping what this and later actions made keeps two inserts from feeding each other.
      if (selfMade.has(element) || (WITH.placing && (madeAt.get(element) as number) >= started)) continue;
      if (WITH.hydration && !whenHydrated(element, watcher, true)) continue;
      changes.set(element, {
        _rank: ++clock,
        _order: started,
        _slots: new Set(),
        _watcher: watcher,
        _undos: [],
      });
    }

    changes.forEach((change, element) => {
      repaint(change, () => render(element as HTMLElement, change));
      guard(watcher, element);
      if (WITH.qa && node._qa) node._qa._ranIn = run;
    });
  });
};
