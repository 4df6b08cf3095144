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
import { watch } from "../page/watch.ts";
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
  _traces?: WeakMap<object, string>;
}

const traceOf = (element?: Element) => element?.outerHTML ?? "";

/** Handles `wa-script`. */
export const script = (node: Script, run: Run) => {
  const applied: Scope = {};
  const report = (error: unknown) => reportError(run, error);
  const traces = (run._continued && node._traces) || new WeakMap();
  node._traces = traces;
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
    if (!applied._undos?.length) traces.set(element || node, traceOf(element));
  };

  // On the next route of a single-page app, a change that is still in place must not be made twice.
  const isInPlace = (element?: Element) => traces.get(element || node) === traceOf(element);

  let waiting: Watcher | undefined;
  const tryOnce = () => node._code && run._undos && !isInPlace() && withRealDom(execute);

  if (WITH.ext && !node._code) {
    load(node._file as string, (file?: HTMLScriptElement & { waxwing?: Code }) => {
      node._code = file?.waxwing;
      file?.remove();
      if (!node._code) {
        report(`Could not load ${node._file}`);
        if (waiting) waiting._stop();
      } else if (waiting) waiting._rescan();
      else tryOnce();
    });
  }

  if (WITH.bareScript && !node._target) return tryOnce();

  const maskEdits = WITH.scriptMask && editMasker();
  const reapply = WITH.watch && node._watched && reapplier(node._watched, execute, isInPlace);
  waiting = watch(run, node._target as Target, (matches, watcher, cause) => {
    const element = matches[0];
    if (!element) return;
    if (maskEdits) maskEdits(element, watcher);
    if (!node._code || !isParsed(element, watcher)) {
      if (WITH.prehide && node._prehide) prehide(matches, watcher);
    } else if (!(WITH.scriptWait && node._waits) || whenHydrated(element, watcher, node._prehide)) {
      if (reapply) reapply(element, watcher, cause);
      else if (WITH.scriptMask && lastElement && (cause || !isDiscarded(lastElement))) return;
      else if (!isInPlace(element)) {
        execute(element);
        if (!WITH.scriptMask) watcher._stop();
      }
      if (WITH.watch) guard(watcher, element);
    }
  });
};
