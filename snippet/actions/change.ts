import type { Written } from "../page/translation.ts";
import type { Watcher } from "../page/watcher.ts";
import type { Scope } from "../types.ts";
import type { Layer } from "./patch.ts";

/** What one action has done to one element. */
export interface Change extends Layer, Scope, Written {
  _watcher: Watcher;
  /** When its action started, relative to the others. */
  _order: number;
  /** The nodes that the action made for this element. */
  _nodes?: ChildNode[];
  /** It stopped matching through an edit of ours, which is no reason to revert. */
  _pinned?: boolean;
}
