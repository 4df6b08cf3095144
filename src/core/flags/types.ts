import type { Test, Visit } from "../conditions/visit.ts";

// `Conds` is a condition as written, as source code for the compiler, or as a function.

export interface Prerequisite<Conds = Test> {
  id: string;
  /** On the input `value`. Without it, the flag must be on. */
  conds?: Conds;
  /** In a rule: failing it ends the whole flag, not only the rule. */
  gate?: boolean;
}

export interface Experiment<Value = unknown> {
  key: string;
  variations: Value[];
  /** Default: even. */
  weights?: number[];
  coverage?: number;
  condition?: unknown;
  /** Gives everyone who qualifies the variation at this index. */
  force?: number;
  /** The input to bucket by. Default: `id`, which is the visitor id unless it is given. */
  hashAttribute?: string;
  namespace?: [name: string, from: number, to: number];
  /** `false` gives everyone the first variation. */
  active?: boolean;
  /** Hashed with the id. Default: the key. */
  seed?: string;
}

export interface FlagRule<Conds = Test> {
  conds?: Conds;
  prerequisites?: Prerequisite<Conds>[];
  /** In a list, so that `null` can be forced. */
  force?: [unknown];
  rollout?: [seed: string, coverage: number, hashAttribute: string];
  /** Its key is the code of an agent, which has these choices. */
  experiment?: Experiment & { choices: string[] };
  rules?: FlagRule<Conds>[];
}

export interface Flag<Conds = Test> {
  key: string;
  defaultValue: unknown;
  disabled?: boolean;
  /** Its values may be of different kinds. */
  json?: boolean;
  variants?: Record<string, unknown>;
  prerequisites?: Prerequisite<Conds>[];
  rules?: FlagRule<Conds>[];
}

export interface ExperimentResult<Value = unknown> {
  /** The variation was drawn at random: not forced, and not the fallback of a visitor who does not qualify. */
  inExperiment: boolean;
  variationId: number;
  value: Value;
  hashAttribute: string;
  hashValue: string;
}

export interface FlagResult<Value = unknown> {
  value: Value;
  on: boolean;
  off: boolean;
  source:
    | "defaultValue"
    | "force"
    | "rollout"
    | "experiment"
    | "disabled"
    | "prerequisite"
    | "unknownFeature"
    | "wrongType"
    | "error";
  /** The index, at each level, of the rule that gave the value. Empty for the default. */
  path: number[];
  /** The name of the value, if it has one. */
  variant?: string;
  /** Why the value is the caller's fallback, or the flag's default. */
  reason?: string;
  experiment?: Experiment;
  experimentResult?: ExperimentResult<Value>;
}

export type ExperimentCallback = (experiment: Experiment, result: ExperimentResult) => void;

export interface ExperimentOptions {
  /** Indexes of variations by experiment key. They are not tracked. */
  forcedVariations?: Record<string, number>;
  /** Only forced variations apply. */
  qaMode?: boolean;
  /** `false` switches every experiment off. */
  enabled?: boolean;
}

/** One visitor, as the page, the Node client or the server has them. */
export interface FlagHost {
  visit: Visit;
  /** A crawler, or Do Not Track: no experiment runs. */
  ignored?: unknown;
  /** Selects for an agent as the Runtime API does, and records it. */
  select(agent: string, inputs: Visit["inputs"]): { c: unknown; p: string } | undefined;
}
