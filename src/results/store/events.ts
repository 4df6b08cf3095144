import type { Segments } from "./segments.ts";

/** A smaller gap between the sender's clock and ours is the network's delay, not a wrong clock. */
export const CLOCK_TOLERANCE_MS = 10_000;

export interface EventBase {
  dataset: string;
  vid: string;
  id: string;
  /** Corrected for the sender's clock. */
  ts: number;
  /** `YYYY-MM-DD` in the project's time zone. */
  day: string;
  /**
   * The milliseconds from `ts` until it was stored. A goal has it only if that was long, and nothing has it that was
   * stored before the table `hours` existed.
   */
  lag?: number;
  /** The agents for which an exclusion keeps it out of the counts. `EVERY_AGENT` stands for all. */
  excluded?: string[];
}

export const EVERY_AGENT = "*";

export const arrivalOf = ({ ts, lag = 0 }: EventBase) => ts + lag;

export interface SelectionEvent extends EventBase, Segments {
  kind: "selection";
  agent: string;
  choice: string;
  policy: string;
  /** Sorted and joined with commas. */
  traits: string;
  /** The weights under which it was drawn: see `toSplit`. Empty if it was not drawn by them. */
  split: string;
}

/** Why a conversion of a goal that takes values has none. */
export const AMOUNT_PROBLEMS = ["missing", "unreadable", "noRate"] as const;

export type AmountProblem = (typeof AMOUNT_PROBLEMS)[number];

/** Why a goal that was reached does not count. */
export const LEFT_OUT_REASONS = ["limit", "range", "window"] as const;

export type LeftOutReason = (typeof LEFT_OUT_REASONS)[number];

export interface Worth {
  /** In the goal's currency. With a `problem` it is 0. */
  value: number;
  problem?: AmountProblem;
  /** With a `problem`, what the sender gave, so that it can be looked at and read again. */
  amount?: string;
  currency?: string;
}

interface Credit extends EventBase, Worth {
  goal: string;
  agents: string[];
  /** The sender said that these agents selected first. Otherwise the timestamps decide. */
  vouched: boolean;
  /** Empty for none. Only goals that were stored in the database's first format lack it. */
  order?: string;
}

/** Carries the rules in force when it arrived, so that editing a goal changes no count until a recount. */
export interface GoalEvent extends Credit {
  kind: "goal";
  limit: number;
  /** In days after the selection, or 0 for none. Goals that were stored before the table `late` existed lack it. */
  window?: number;
  /** The most that `value` counts for. */
  cap?: number;
}

/** A goal whose value was outside the range, or that its sender knew to be past the limit. */
export interface LeftOutEvent extends Credit {
  kind: "left-out";
  reason: LeftOutReason;
}

export interface ErrorEvent extends EventBase {
  kind: "error";
  agent: string;
  choice: string;
  message: string;
}

/** How a visitor came by their choice. The letters are part of the event format and of the database's. */
export const POLICY = {
  random: "r",
  /** The same choice as on an earlier visit. */
  sticky: "s",
  fixed: "f",
  adaptive: "a",
  paused: "p",
  excluded: "x",
  bot: "b",
} as const;

/** Starts the policy of a selection that is not yet confirmed. */
export const PROVISIONAL = "?";

export type StoredEvent = SelectionEvent | GoalEvent | LeftOutEvent | ErrorEvent;
