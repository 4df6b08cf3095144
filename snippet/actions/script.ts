import { attempt } from "../attempt.ts";
import { withRealDom } from "../hydration/cover.ts";
import { reportHydrationErrors } from "../hydration/harm.ts";
import { isExposed } from "../hydration/mask.ts";
import { editMasker, isDiscarded } from "../hydration/script-edits.ts";
import { whenHydrated } from "../hydration/wait.ts";
import { prehide } from "../page/hide.ts";
import { load } from "../page/load.ts";
import { isParsed } from "../page/parsed.ts";
import { guard } from "../page/touches.ts";
import { watchers } from "../page/watch.ts";
import type { Watcher } from "../page/watcher.ts";
import { reportError } from "../report/errors.ts";
import { recordSelection } from "../report/selections.ts";
import { end, onEnd } from "../scope.ts";
import type { Action, Run, Scope, Target } from "../types.ts";
import { traits } from "../visitor/context.ts";
import { visitFor } from "../visitor/visit.ts";
import { reapplier } from "./reapply.ts";

type Code = (
  element: Element | undefined,
  md: object,
  cleanup: (undo: () => void) => void,
  traits?: string[],
  confirm?: () => void,
) => Promise<void>;

export interface Script extends Action {
  /** Missing until the `ext` file has loaded. */
  _code?: Code;
  _file?: string;
  /** What "watch and reapply" looks at. */
  _watched?: Target;
  /** The code may edit the page after it has returned, which cannot be masked, so it waits for React. */
  _waits?: boolean;
  /** How the code left each element, if it gave us no way to revert. */
  _leftAs?: WeakMap<object, string>;
}

const htmlOf = (element?: Element) => element?.outerHTML ?? "";

/** Handles `wa-script`. */
export const script = (node: Script, run: Run) => {
  const applied: Scope = {};
  const report = (error: unknown) => reportError(run, error);
  const leftAs = (run._continued && node._leftAs) || new WeakMap();
  node._leftAs = leftAs;
  if (WITH.qa && node._qa?._ranIn && run._continued) node._qa._ranIn = run;
  onEnd(run, () => end(applied));

  let lastElement: Element | undefined;
  reportHydrationErrors(run, () => lastElement && (!WITH.scriptMask || isExposed()));

  const execute = (element?: Element) => {
    end(applied);
    applied._undos = [];
    lastElement = element;
    node
      ._code?.(
        element,
        (WITH.md && run._agent._md?.[run._choice]) || {},
        (undo) => onEnd(applied, () => attempt(undo, report)),
        WITH.targeting ? visitFor(run._agent._code).traits : WITH.traits ? [...traits] : undefined,
        WITH.confirm ? () => recordSelection(run) : undefined,
      )
      .catch(report);
    if (WITH.qa && node._qa && run._agent._qa) {
      node._qa._ranIn = run;
      run._agent._qa._irreversible ||= !applied._undos?.length;
    }
    if (!applied._undos?.length) leftAs.set(element || node, htmlOf(element));
  };

  // On the next route of a single-page app, a change that is still in place must not be made twice.
  const isInPlace = (element?: Element) => leftAs.get(element || node) === htmlOf(element);

  let waiting: Watcher | undefined;
  const runWithoutElement = () => {
    if (node._code && run._undos && !isInPlace()) withRealDom(execute);
  };

  if (WITH.ext && !node._code) {
    load(node._file as string, (file?: HTMLScriptElement & { waxwing?: Code }) => {
      node._code = file?.waxwing;
      file?.remove();
      if (!node._code) {
        report(`Could not load ${node._file}`);
        if (waiting) waiting._stop();
      } else if (waiting) waiting._rescan();
      else runWithoutElement();
    });
  }

  if (WITH.bareScript && !node._target) return runWithoutElement();

  const maskEdits = WITH.scriptMask && editMasker();
  const reapply = WITH.watch && node._watched && reapplier(node._watched, execute, isInPlace);
  waiting = watchers._watch(run, node._target as Target, (matches, watcher, cause) => {
    const element = matches[0];
    if (!element) return;
    if (maskEdits) maskEdits(element, watcher);
    if ((WITH.ext && !node._code) || !isParsed(element, watcher)) {
      if (WITH.prehide && node._prehide) prehide(matches, watcher);
      return;
    }
    if (WITH.scriptWait && node._waits && !whenHydrated(element, watcher, node._prehide)) return;

    if (reapply) reapply(element, watcher, cause);
    else {
      // A masked script keeps its watcher, but runs again only if React has thrown its element away.
      const isDone = WITH.scriptMask && lastElement && (cause || !isDiscarded(lastElement));
      if (isDone) return;
      if (!isInPlace(element)) {
        execute(element);
        if (!WITH.scriptMask) watcher._stop();
      }
    }
    if (WITH.watch) guard(watcher, element);
  });
};
