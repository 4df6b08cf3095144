import { reportHydrationErrors } from "../hydration/harm.ts";
import { expectHydration, isExposed, maskElement, maskNode } from "../hydration/mask.ts";
import { guard } from "../page/touches.ts";
import { pageLanguage } from "../page/translation.ts";
import { watchers } from "../page/watch.ts";
import { end, onEnd } from "../scope.ts";
import type { Action, Run, Target } from "../types.ts";
import { madeAt } from "./build.ts";
import type { Change } from "./change.ts";
import { repaint } from "./patch.ts";
import { removeMarkup } from "./place.ts";

export interface Visual extends Action {
  _target: Target;
}

/** Orders actions, and their changes, by when they began. */
let clock = 0;

/**
 * Keeps every match of an action rendered until its change set ends. `render` runs again whenever the
 * page touches a match, and must write nothing that is already so.
 */
export const keepRendered = (
  node: Visual,
  run: Run,
  render: (element: HTMLElement, change: Change) => unknown,
) => {
  const started = ++clock;
  const changes = new Map<Element, Change>();
  // Moving the first item of a list makes another the first: an action must not chase its own effects.
  // What counts is how an element first came to match, since a revert of ours can bring it back.
  const selfMade = /* @__PURE__ */ new WeakMap<Element, boolean>();

  const release = (change: Change, element: Element) => {
    changes.delete(element);
    if (WITH.moving) end(change);
    removeMarkup(change);
    repaint(change);
  };
  onEnd(run, () => changes.forEach(release));
  reportHydrationErrors(run, () => changes.size && (!WITH.mask || isExposed()));
  if (WITH.mask) expectHydration();

  return watchers._watch(run, node._target, (matches, watcher, cause) => {
    const matching = new Set(matches);
    changes.forEach((change, element) => {
      if (WITH.selfEffects)
        change._pinned = !matching.has(element) && element.isConnected && (change._pinned || !!cause);
      if (!matching.has(element) && !(WITH.selfEffects && change._pinned)) release(change, element);
    });

    for (const element of matches) {
      if (changes.has(element)) continue;
      if (WITH.selfEffects && !selfMade.has(element)) selfMade.set(element, cause === watcher);
      if (WITH.selfEffects && selfMade.get(element)) continue;
      // Skipping what this and later actions made keeps two inserts from feeding each other.
      if (WITH.placing && (madeAt.get(element) as number) >= started) continue;
      changes.set(element, {
        _rank: ++clock,
        _order: started,
        _slots: new Set(),
        _watcher: watcher,
        _undos: [],
        _language: pageLanguage(),
      });
    }

    changes.forEach((change, element) => {
      if (WITH.mask) change._isMasked = !(WITH.placing && madeAt.has(element)) && maskElement(element);
      repaint(change, () => render(element as HTMLElement, change));
      if (WITH.mask && change._isMasked) maskNode(element);
      guard(watcher, element);
      if (WITH.qa && node._qa) node._qa._ranIn = run;
    });
  });
};
