import type {
  Experiment,
  ExperimentCallback,
  ExperimentOptions,
  ExperimentResult,
  FlagResult,
} from "../core/flags/types.ts";
import type { ServerOptions } from "../core/runtime/options.ts";
import type { Command as AnyCommand, ExecResult as AnyResult } from "../core/runtime/types.ts";

// The public types, narrowed to one project's codes once the file of `waxwing types` is part of a program.

/**
 * The file that `waxwing types` writes fills this in with a project's codes. It does so through "waxwing", which
 * exports this very interface, so "waxwing/client" is narrowed too.
 */
// biome-ignore lint/suspicious/noEmptyInterface: it exists to be extended
export interface Register {}

type Known<Key extends string, Otherwise> = Register extends Record<Key, infer Type> ? Type : Otherwise;

type Choices = Known<"choices", Record<string, string>>;
type Flags = Known<"flags", Record<string, unknown>>;
type Goal = Known<"goal", string>;
type Traits = Register extends { trait: infer Trait extends string }
  ? (Trait | `cust/${Trait}`)[]
  : string[] | string;
type AgentCode = keyof Choices & string;

export type FlagKey = keyof Flags & string;

/** A flag of no known type has that of the fallback. */
type ValueOf<Key extends FlagKey, Fallback> = unknown extends Flags[Key] ? Widened<Fallback> : Flags[Key];
type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value;

type Selecting = {
  [Agent in AgentCode]: { a: Agent; c?: Choices[Agent][]; x?: Choices[Agent][]; g?: undefined } & Pick<
    AnyCommand,
    "n" | "s"
  >;
}[AgentCode];
type Rewarding = { g: Goal; to?: AgentCode[]; a?: undefined } & Pick<AnyCommand, "v" | "vc">;

export type Command = Register extends { choices: unknown }
  ? Selecting | Rewarding | { t: string }
  : AnyCommand;

export type ExecResult = Omit<AnyResult, "sels"> & {
  sels: Register extends { choices: unknown }
    ? { [Agent in AgentCode]?: Choices[Agent] | Choices[Agent][] }
    : AnyResult["sels"];
};

export type VisitorOptions = Omit<ServerOptions, "traits" | "features"> & {
  traits?: Traits;
  features?: Traits;
};

export type FlagVisitor = VisitorOptions & ExperimentOptions;

/** None of these throws: an unknown flag or a wrong type gives the fallback, and `evalFeature` says why. */
export interface FlagMethods {
  isOn(key: FlagKey, visitor?: FlagVisitor): boolean;
  isOff(key: FlagKey, visitor?: FlagVisitor): boolean;
  getFeatureValue<Key extends FlagKey, Fallback extends Flags[Key]>(
    key: Key,
    fallback: Fallback,
    visitor?: FlagVisitor,
  ): ValueOf<Key, Fallback>;
  evalFeature<Key extends FlagKey>(
    key: Key,
    visitor?: FlagVisitor,
    fallback?: Flags[Key],
  ): FlagResult<Flags[Key] | null>;
  /** An experiment that no file defines. Only the callbacks hear of it. */
  run<Value>(experiment: Experiment<Value>, visitor?: FlagVisitor): ExperimentResult<Value>;
  /** Hears of each experiment whose result for a visitor is new. Returns a function that ends that. */
  subscribe(callback: ExperimentCallback): () => void;
  /** Hears once of each visitor who is drawn into an experiment. */
  setTrackingCallback(callback?: ExperimentCallback): void;
  setForcedVariations(forced?: Record<string, number>): void;
}

/** `window.waxwing`, once the script has loaded. */
export interface PageApi extends FlagMethods {
  push(
    ...items: (
      | (() => void)
      | {
          g?: Goal;
          v?: number;
          view?: string;
          traits?: Traits;
          inputs?: Record<string, unknown>;
          segment?: string;
          consent?: boolean;
        }
    )[]
  ): void;
  exec(commands: Command[], callback?: (error: unknown, result?: ExecResult) => void): ExecResult | undefined;
}
