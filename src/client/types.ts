import type { ExperimentCallback, ExperimentOptions, FlagResult } from "../core/flags/types.ts";
import type { Command, ExecResult, FlagKey, FlagMethods, FlagVisitor, VisitorOptions } from "./registered.ts";
import type { StickyStore } from "./sticky-store.ts";

/** What a client takes wherever its definitions come from. */
export interface CommonOptions extends ExperimentOptions {
  /** A running `waxwing serve`. */
  url?: string;
  /** That server's API key. Default: WAXWING_API_KEY, where there is an environment. */
  apiKey?: string;
  /** The project's account. Default: "default". */
  account?: string;
  /** Hears once of each visitor who is drawn into an experiment of a flag, or an inline one. */
  trackingCallback?: ExperimentCallback;
  /** Default: the server's `/events`, or the project's endpoint. `false` sends nothing. */
  endpoint?: string | false;
  /** Default: the latest 100,000 visitors, in memory. */
  stickyStore?: StickyStore;
  /** Called once per new selection, for your own analytics. */
  onSelection?(selection: { vid: string; agent: string; choice: string; policy: string }): void;
  /** Hears of failed refreshes and deliveries, and of errors in `onSelection`. Default: a warning. */
  onError?(error: Error): void;
  /** How long events wait to be sent together. Default: 1000. */
  flushMs?: number;
  /** How often definitions are fetched from `url`. 0 is never. */
  refreshMs?: number;
  /** Events beyond this many undelivered ones are dropped, and `onError` is told. Default: 100,000. */
  maxQueued?: number;
}

export interface Client extends FlagMethods {
  /** Decides with no network call. Throws a `CommandError`, and records nothing, for a bad command. */
  exec(commands: Command[], visitor: VisitorOptions): ExecResult;
  /** The same for a sticky store that returns promises. Calls for one visitor take turns. */
  execAsync(commands: Command[], visitor: VisitorOptions): Promise<ExecResult>;
  /** `evalFeature` for such a store. */
  evalFeatureAsync(key: FlagKey, visitor?: FlagVisitor, fallback?: unknown): Promise<FlagResult>;
  /** Loads the definitions again. If that fails it rejects, and the last good ones stay. */
  refresh(): Promise<void>;
  /** `listener` hears of each refresh that changes the definitions, with the flags that may now differ. Returns a function that ends this. */
  onChange(listener: (flags: string[]) => void): () => void;
  /** Resolves once every event is delivered. Rejects after three tries; the events stay queued. */
  flush(): Promise<void>;
  /** Stops the timers and flushes. */
  close(): Promise<void>;
}
