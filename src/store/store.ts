/** `production`, or `qa`. */
export type Dataset = string;

interface EventBase {
  dataset: Dataset;
  vid: string;
  id: string;
  /** Corrected for the sender's clock. */
  ts: number;
  /** `YYYY-MM-DD` in the project's time zone. */
  day: string;
}

export interface SelectionEvent extends EventBase {
  kind: "selection";
  agent: string;
  choice: string;
  policy: string;
  /** Sorted and joined with commas. */
  traits: string;
}

/** Carries the rules in force when it arrived, so that editing a goal never changes what was counted. */
export interface GoalEvent extends EventBase {
  kind: "goal";
  goal: string;
  value: number;
  limit: number;
  agents: string[];
  /** The sender said that these agents selected first. Otherwise the timestamps decide. */
  vouched: boolean;
}

export interface ErrorEvent extends EventBase {
  kind: "error";
  agent: string;
  choice: string;
  message: string;
}

/** Starts the policy of a selection that is not yet confirmed. */
export const PROVISIONAL = "?";

export type StoredEvent = SelectionEvent | GoalEvent | ErrorEvent;

/** A goal's code, or one of these. No code can start with "@". */
export const METRIC = { visitors: "@visitors", mixed: "@mixed", errors: "@errors" } as const;

/** Sums over visitors. The squares are of each visitor's total. */
export interface Sums {
  visitors: number;
  count: number;
  countSquares: number;
  value: number;
  valueSquares: number;
}

export interface Total extends Sums {
  agent: string;
  choice: string;
  policy: string;
  metric: string;
}

export interface ErrorTotal {
  agent: string;
  choice: string;
  message: string;
  count: number;
}

/** Where observations live. Nothing outside this folder knows the database. */
export interface Store {
  /** Resolves once the events are durable. Those already stored are skipped. */
  add(events: StoredEvent[]): Promise<void>;
  /** Shows `decide` a visitor's events and stores those that it returns, with no other writer in between. */
  withVisitor(
    dataset: Dataset,
    vid: string,
    decide: (history: StoredEvent[]) => StoredEvent[],
  ): Promise<void>;
  /** Read from the daily aggregates, never from events. */
  totals(dataset: Dataset): Promise<Total[]>;
  errors(dataset: Dataset): Promise<ErrorTotal[]>;
  /** Rejects if the database cannot be reached. */
  ping(): Promise<void>;
  close(): Promise<void>;
}
