import type { Run, Target } from "../types.ts";
import type { Scan } from "./watcher.ts";
import { createWatchers } from "./watchers.ts";

/** This page's watchers. */
export const watchers = /* @__PURE__ */ createWatchers();

/** Scans now, and again before the next paint whenever the matches may have changed, until `run` ends. */
export const watch = (run: Run | undefined, target: Target, onScan: Scan) =>
  watchers._watch(run, target, onScan);

export const rescanAll = () => {
  for (const watcher of [...watchers._active]) watcher._rescan();
};
