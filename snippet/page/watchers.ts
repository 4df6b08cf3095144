import { attempt, listen } from "../attempt.ts";
import { withRealDom } from "../hydration/cover.ts";
import { noteEdits } from "../hydration/own-values.ts";
import { countAgentEdit } from "../qa/trace.ts";
import { reportError } from "../report/errors.ts";
import { onEnd } from "../scope.ts";
import type { Run, Target } from "../types.ts";
import { countEdit, hideWhilePaused, isPaused } from "./backoff.ts";
import { reveal } from "./hide.ts";
import { isLoading, observeDocument } from "./observer.ts";
import { query } from "./query.ts";
import { followHosts, followNewShadowRoots } from "./shadow.ts";
import { touches } from "./touches.ts";
import { hideUndecided } from "./undecided.ts";
import type { Interest, Scan, Watcher } from "./watcher.ts";

/** Mutations, and the watcher whose scan made them, if one did. */
type Batch = [records: MutationRecord[], cause?: Watcher];

/** Past this many records, asking each watcher costs more than letting it scan. */
const MANY_RECORDS = 50;

/** Only these features set `_isEager`. */
const WITH_EAGER = WITH.scripts || WITH.gates || WITH.css || WITH.hasText;

/** Runs any number of watchers on one MutationObserver, whose callback comes before the next paint. */
export const createWatchers = () => {
  const active = new Set<Watcher>();
  /** Most mutations are dismissed by this one test. Its hint is emptied when it is out of date. */
  const combined: Interest = { _hint: "" };
  const backlog: Batch[] = [];
  let isBusy: boolean;
  let observeNewNodes: (() => void) | undefined;

  const notify = (records: MutationRecord[], cause?: Watcher) => {
    combined._hint ||= [...active].map((watcher) => watcher._hint).join();
    const areMany = records.length > MANY_RECORDS;
    // A parser's records overlap, and are dearer to search than the document.
    const isRelevant = active.size && ((areMany && isLoading()) || touches(records, combined));
    for (const watcher of [...active]) {
      // Without watching actions there are few watchers, each waiting for a first match, so all may scan.
      const isTouched = isRelevant && (!WITH.watch || areMany || touches(records, watcher));
      if (isTouched || (WITH_EAGER && watcher._isEager)) scan(watcher, cause);
    }
  };

  /**
   * A scan can start other watchers, and its edits can change what they match. Mutations that arrive meanwhile
   * wait in the backlog, so that no watcher mistakes a change by the page for one of ours.
   */
  const withBacklog = (task: () => void) =>
    withRealDom(() => {
      const isNested = isBusy;
      isBusy = true;
      task();
      if (isNested) return;
      while (backlog[0]) attempt(() => notify(...(backlog.shift() as Batch)));
      isBusy = false;
    });

  /** Where no edit of ours can change a match, the backlog makes no difference. watchers.test.ts holds the two together. */
  const inTurn = WITH.selfEffects ? withBacklog : withRealDom;

  /** Takes in the page's own mutations. */
  const dispatch = (records: MutationRecord[]) => {
    if (!records.length) return;
    inTurn(() => {
      if (WITH.watch) observeNewNodes?.();
      if (WITH.selfEffects) backlog.push([records]);
      else notify(records);
    });
  };

  // Made as the script starts. zone.js runs an observer's callback in the zone that made the observer, so one
  // made during an Angular route change would have Angular render again after each mutation, without end.
  const observer = new MutationObserver(dispatch);
  const onHost = WITH.shadow ? followHosts(observer, dispatch) : undefined;

  /** Takes the records of a scan's own edits, which would otherwise come back to us as the page's. */
  const takeEdits = (watcher: Watcher) => {
    const edits = observer.takeRecords();
    if (!edits.length) return;
    countEdit(watcher);
    if (WITH.qa) countAgentEdit(watcher._run?._agent);
    if (active.size) observeNewNodes?.();
    if (WITH.mask && WITH.attributes) noteEdits(edits, watcher._onScriptEdit);
    if (!WITH.selfEffects) return;
    // An edit to text alone changes what no selector matches.
    const structural = edits.filter((edit) => edit.type !== "characterData");
    if (structural.length) backlog.push([structural, watcher]);
  };

  const scan = (watcher: Watcher, cause?: Watcher) => {
    if (!active.has(watcher)) return;
    if (WITH_EAGER) watcher._isEager = false;
    if (WITH.prehide) reveal(watcher);
    if (WITH.watch && isPaused(watcher)) return WITH.prehide && hideWhilePaused(watcher);
    attempt(
      () => watcher._scan(query(watcher._target, onHost), watcher, cause),
      (error) => {
        watcher._stop();
        reportError(watcher._run, error);
      },
    );
    if (WITH.hasText && WITH.prehide && active.has(watcher)) hideUndecided(watcher);
    if (WITH.watch) takeEdits(watcher);
  };

  const self = {
    /** Stays true a little longer than `isLoading()`: the last chunk's records arrive once the document says that it is parsed. */
    _hasParserRecords: WITH.watch && isLoading(),

    _start: () => {
      if (WITH.shadow) followNewShadowRoots(dispatch);
      listen("readystatechange", () => {
        if (WITH.watch) {
          dispatch(observer.takeRecords());
          self._hasParserRecords = isLoading();
        }
        // The end of the document closes whatever element was still open, and makes no record. Eager watchers wait for that.
        if (WITH_EAGER) inTurn(() => notify([]));
      });
    },

    /** Scans now, and again before the next paint whenever the matches may have changed, until `run` ends. */
    _watch: (run: Run | undefined, target: Target, onScan: Scan): Watcher => {
      const watcher: Watcher = {
        _run: run,
        _target: target,
        _hint: target[1] || target[0],
        _scan: onScan,
        _hidden: [],
        _combined: combined,
        ...(WITH.shadow ? { _onHost: onHost } : {}),
        _rescan: () => {
          if (WITH.watch) dispatch(observer.takeRecords());
          inTurn(() => scan(watcher));
        },
        _stop: () => {
          if (WITH.prehide) reveal(watcher);
          active.delete(watcher);
          combined._hint = "";
          if (!active.size) observer.disconnect();
        },
      };
      // Throws for a selector that this browser lacks, before it can spoil the hint that all share.
      document.documentElement.matches(watcher._hint);
      if (!active.size) {
        withRealDom(() => {
          const followParser = observeDocument(observer);
          if (WITH.watch) observeNewNodes = followParser;
        });
      }
      active.add(watcher);
      combined._hint = "";
      if (run) onEnd(run, watcher._stop);
      watcher._rescan();
      return watcher;
    },

    _active: active,
  };
  return self;
};
