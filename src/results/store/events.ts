import type { Segments } from "./segments.ts";

export interface EventBase {
  dataset: string;
  vid: string;
  id: string;
  /** Corrected for the sender's clock. */
  ts: number;
  /** `YYYY-MM-DD` in the project's time zone. */
  day: string;
}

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

export type StoredEvent = SelectionEvent | GoalEvent | ErrorEvent;
