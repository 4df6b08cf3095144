import { attempt, listen } from "../attempt.ts";
import { withRealDom } from "../hydration/cover.ts";
import { noteEdits, type OnScriptEdit } from "../hydration/own-values.ts";
import { countAgentEdit } from "../qa/trace.ts";
import { reportError } from "../report/errors.ts";
import { onEnd } from "../scope.ts";
import type { Run, Target } from "../types.ts";
import { countEdit, isResting, prehideResting } from "./backoff.ts";
import { reveal } from "./hide.ts";
import {
  createObserver,
  isLoading,
  noteLoading,
  observeDocument,
  observeNewNodes,
  observer,
} from "./observer.ts";
import { query } from "./query.ts";
import { type Interest, mark, touches } from "./touches.ts";

/** `cause` is the watcher whose edits led to this scan; without one, the page made the change. */
export type Scan = (matches: Element[], watcher: Watcher, cause?: Watcher) => void;

export interface Watcher extends Interest {
  _run?: Run;
  _target: Target;
  _scan: Scan;
  _hidden: Animation[];
  _edits?: number;
  /** For a script whose edits are masked: is told of each node that it changes. */
  _onScriptEdit?: OnScriptEdit;
}

type Pending = [records: MutationRecord[], cause?: Watcher];

/** Past this many records, asking each watcher costs more than letting it scan. */
const MANY_RECORDS = 50;

const watchers = new Set<Watcher>();
/** What any watcher cares about: most mutations are dismissed by this one test. An empty hint is stale. */
const everyone: Interest = { _hint: "" };
/** These scan on the next mutation, whatever it touches. */
export const eager = /* @__PURE__ */ new Set<Watcher>();
const HAS_EAGER = WITH.scripts || WITH.gates || WITH.css;
const backlog: Pending[] = [];
let busy: boolean;

const isRelevant = (records: MutationRecord[]) => {
  everyone._hint ||= [...watchers].map((watcher) => watcher._hint).join();
  // A parser's records overlap, and are dearer to search than the document.
  return watchers.size && ((records.length > MANY_RECORDS && isLoading()) || touches(records, everyone));
};

const notify = (records: MutationRecord[], cause?: Watcher) => {
  const relevant = isRelevant(records);
  for (const watcher of [...watchers]) {
    // Without watching actions there are few watchers, each waiting for a first match, so all may scan.
    const isTouched = relevant && (!WITH.watch || records.length > MANY_RECORDS || touches(records, watcher));
    if (isTouched || (HAS_EAGER && eager.has(watcher))) scan(watcher, cause);
  }
};

/** Our own edits wait their turn, so that no watcher mistakes a change by the page for one of ours. */
const inTurn = (task?: () => void) => {
  const nested = busy;
  busy = true;
  task?.();
  if (nested) return;
  while (backlog[0]) attempt(() => notify(...(backlog.shift() as Pending)));
  busy = false;
};

export const dispatch = (records: MutationRecord[]) =>
  records.length &&
  withRealDom(() => {
    if (WITH.watch) observeNewNodes();
    if (!WITH.selfEffects) return notify(records);
    if (!eager.size && !isRelevant(records)) return;
    backlog.push([records]);
    inTurn();
  });

const scan = (watcher: Watcher, cause?: Watcher) => {
  if (!watchers.has(watcher)) return;
  if (HAS_EAGER) eager.delete(watcher);
  if (WITH.prehide) reveal(watcher);
  if (WITH.watch && isResting(watcher)) return WITH.prehide && prehideResting(watcher);
  attempt(
    () => watcher._scan(query(watcher._target), watcher, cause),
    (error) => {
      unwatch(watcher);
      reportError(watcher._run, error);
    },
  );
  if (WITH.watch) {
    const edits = observer.takeRecords();
    if (edits.length) {
      countEdit(watcher);
      if (WITH.qa) countAgentEdit(watcher._run?._agent);
      if (watchers.size) observeNewNodes();
      if (WITH.mask && WITH.attributes) noteEdits(edits, watcher._onScriptEdit);
      if (!WITH.selfEffects) return;
      // An edit to text alone changes what no selector matches.
      const structural = edits.filter((edit) => edit.type !== "characterData");
      if (structural.length) backlog.push([structural, watcher]);
    }
  }
};

export const rescan = (watcher: Watcher) => {
  if (WITH.watch) dispatch(observer.takeRecords());
  withRealDom(() => (WITH.selfEffects ? inTurn(() => scan(watcher)) : scan(watcher)));
};

export const rescanAll = () => [...watchers].forEach(rescan);

/** Scans again when the page changes, removes or displaces this node. */
export const guard = (watcher: Watcher, node: Node) => {
  mark(watcher, node);
  mark(everyone, node);
};

export const unwatch = (watcher: Watcher) => {
  if (WITH.prehide) reveal(watcher);
  watchers.delete(watcher);
  if (HAS_EAGER) eager.delete(watcher);
  everyone._hint = "";
  if (!watchers.size) observer.disconnect();
};

/**
 * Called as the script starts. zone.js runs an observer's callback in the zone that made the observer, so one
 * made during an Angular route change would have Angular render again after each mutation, without end.
 */
export const prepareWatching = () => {
  createObserver(dispatch);
  // The end of the document closes whatever was still open.
  listen("readystatechange", () => {
    if (WITH.watch) {
      dispatch(observer.takeRecords());
      noteLoading();
    }
    if (HAS_EAGER) [...eager].forEach(rescan);
  });
};

/** Scans now, and again before the next paint whenever the matches may have changed. */
export const watch = (run: Run | undefined, target: Target, onScan: Scan): Watcher => {
  const watcher: Watcher = {
    _run: run,
    _target: target,
    _hint: target[1] || target[0],
    _scan: onScan,
    _hidden: [],
  };
  // Throws for a selector that this browser lacks, before it can spoil the hint that all share.
  document.documentElement.matches(watcher._hint);
  if (!watchers.size) withRealDom(observeDocument);
  watchers.add(watcher);
  everyone._hint = "";
  if (run) onEnd(run, () => unwatch(watcher));
  rescan(watcher);
  return watcher;
};
