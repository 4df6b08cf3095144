import type { RuntimeAgent, RuntimeGoal } from "../src/core/runtime/types.ts";
import type { Step } from "../src/core/selector-steps.ts";
import type { ActionNotes, AgentNotes } from "./qa/types.ts";

// Properties that start with an underscore are renamed by the build: never store or send one.

/**
 * A compiled selector. A mutation can change its matches only if it is inside, or adds, a match of `hint`.
 * `hosts` leads through shadow roots to the place where `css` applies. A selector with `:has-text()` or
 * `:nth-match()` is matched by its `steps`, and its `css` and `hosts` are what is left without those.
 */
export type Target = [css: string, hint?: string, hosts?: string[], steps?: Step[][]];

/** A node of an agent's diagram. The compiler puts the handler of its type in place of the type's name. */
export interface DiagramNode<Context> {
  _handler(node: this, context: Context): void;
}

export interface Action extends DiagramNode<Run> {
  _target?: Target;
  _prehide?: boolean;
  /** It records the selection itself. */
  _confirm?: boolean;
  _qa?: ActionNotes;
}

export interface Agent extends RuntimeAgent {
  _changeSets: DiagramNode<Agent>[];
  /** The page view in which analytics tools were last told of the selection. */
  _announced?: number;
  /** Those reported from this document. */
  _errors?: string[];
  _qa?: AgentNotes;
}

export interface Goal extends RuntimeGoal {
  /** The ways in which its currency is printed. */
  _marks?: string[];
  /** The element that shows its amount. */
  _from?: Target;
  /** A click or a form triggers it, on a page that is there to be read. */
  _isByVisitor?: boolean;
}

/** What the page says of a goal, unchecked. */
export interface Given {
  v?: unknown;
  vc?: unknown;
  order?: unknown;
  to?: string[];
}

/** Collects what must be undone. */
export interface Scope {
  /** Gone once the scope has ended. */
  _undos?: (() => void)[];
}

/** One change set, from passing its URL conditions until it is reverted. */
export interface Run extends Scope {
  _agent: Agent;
  /** An index into the agent's choices. */
  _choice: number;
  _pageView: number;
  /** Whether the change set was already applied on the route before this one. */
  _continued?: boolean;
  _applied?: boolean;
  /** Whether it must start afresh, though the page view goes on. */
  _isOutdated?: () => boolean;
  _hiddenUntil?: number;
  /** The one watcher that removes copies of its inserts. */
  _copies?: object;
  /** In the QA build, for an action with `widths`: the change set's own run. */
  _partOf?: Run;
}

export type Position = "before" | "after" | "prepend" | "append";

/** Calls back when something happens (`true`) or, if it is a state, ends (`false`). */
export type Fire = (active: boolean, given?: Given) => void;
