import type { OnScriptEdit } from "../hydration/own-values.ts";
import type { Run, Target } from "../types.ts";

/** Says which mutations matter. */
export interface Interest {
  /** A mutation matters if it adds, or happens inside, a match of this selector. */
  _hint: string;
  /** So does one that touches these: `true` for nodes that were changed, `false` for their ancestors. */
  _marks?: WeakMap<Node, boolean>;
}

/** `cause` is the watcher whose edits led to this scan; without one, the page made the change. */
export type Scan = (matches: Element[], watcher: Watcher, cause?: Watcher) => void;

/** Is told of each shadow host on the way to a match. */
export type OnHost = (host: Element) => void;

/** Follows the matches of one selector. */
export interface Watcher extends Interest {
  _run?: Run;
  _target: Target;
  _scan: Scan;
  _rescan(): void;
  _stop(): void;
  /** The interest of all watchers together. */
  _combined: Interest;
  /** Keeps the shadow roots that a query passes through observed. */
  _onHost?: OnHost;
  /** Hide its matches until its next scan. */
  _hidden: Animation[];
  /** Set by a scan that wants another at the next mutation, whatever that touches. */
  _isEager?: boolean;
  /** How many of its scans have edited the page since the last frame. */
  _edits?: number;
  /** For a script whose edits are masked: is told of each node that it changes. */
  _onScriptEdit?: OnScriptEdit;
}
