import type { Seen, Test, Visit } from "../conditions/visit.ts";
import type { Observation } from "../events.ts";
import type { Flag } from "../flags/types.ts";
import type { Adapt } from "./adapt.ts";

// Properties that start with an underscore are renamed in the browser script.

export type Metadata = Record<string, string | number | boolean>;

export interface RuntimeAgent {
  _code: string;
  /** The control comes first. */
  _choices: string[];
  _limits: number[];
  _weights?: number[];
  _md?: (Metadata | undefined)[];
  _salt?: string;
  _coverage?: number;
  /** It is not running, and gives everyone `_pausedAt`, or else its first choice. */
  _paused?: boolean;
  _pausedAt?: number;
  _qaOnly?: boolean;
  _conds?: Test;
  _fixed?: [conds: Test, choice: number][];
  _namespace?: [name: string, from: number, to: number];
  _hashAttribute?: string;
  _adapt?: Adapt;
}

export interface RuntimeGoal {
  _code: string;
  /** The running agents that it credits. */
  _agents: string[];
  /** Those of them that may have selected somewhere else, such as on a server. */
  _remote?: string[];
  _limit: number;
  _valued?: boolean;
  _min?: number;
  _max?: number;
  _currency?: string;
}

export interface Rule {
  _agents?: string[];
  _conds?: Test;
  _features: string[];
  _segment?: string;
}

export interface Command {
  a?: string;
  /** Choose only among these, or never these. */
  c?: string[];
  x?: string[];
  /** Return a list of this many choices. */
  n?: number;
  /** `p` asks for a provisional selection, and `ok` confirms it. */
  s?: "p" | "ok";
  g?: string;
  v?: number | string;
  vc?: string;
  order?: string | number;
  to?: string[];
  t?: string;
}

export interface Runtime {
  _agents: Map<string, RuntimeAgent>;
  /** A page keeps its flags apart, so that the Runtime API does not pay for them. */
  _flags?: Map<string, Flag>;
  _goals: RuntimeGoal[];
  _flowlets: Map<string, [command: Command, conds?: Test][]>;
  _rules: Rule[];
  _traits: string[];
  _rates: Record<string, number>;
}

/** One visitor, as one of the three faces sees them. */
export interface Session {
  _visit: Visit;
  _segment?: string;
  /** Policy `x` for Do Not Track or `b` for a bot: nothing is recorded. */
  _ignored?: string;
  /** The visitor may have selections that `_visit.seen` lacks. */
  _hasGaps?: boolean;
  _log?: string[];
  /** Gets what changed in `_visit.seen`, and what to send, once every command has succeeded. */
  _commit(changes: Seen, observations: [observation: Observation, traits?: string[]][]): void;
}

export interface SelectionItem {
  a: string;
  c: string | string[];
  p: string;
  s: "p" | "ok";
  md: Metadata | Record<string, Metadata>;
}

export interface RewardItem {
  g: string;
  rs: { a: string; v: number }[];
}

export interface ExecResult {
  items: (SelectionItem | RewardItem)[];
  sels: Record<string, string | string[]>;
  traits: string[];
  segment?: string;
  log?: string[];
}
