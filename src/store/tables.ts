import type { Sums } from "./store.ts";

export interface EventRow {
  vid: string;
  dataset: string;
  id: string;
  ts: number;
  /** JSON: the rest of the event. */
  detail: string;
}

export interface DailyKey {
  dataset: string;
  agent: string;
  day: string;
  choice: string;
  policy: string;
  traits: string;
  metric: string;
}

export type DailyRow = DailyKey & Sums;

export interface ErrorRow {
  dataset: string;
  agent: string;
  day: string;
  choice: string;
  message: string;
  count: number;
}

export interface Tables {
  events: EventRow;
  daily: DailyRow;
  errors: ErrorRow;
  migrations: { version: number };
}

export const DAILY_KEY = ["dataset", "agent", "day", "choice", "policy", "traits", "metric"] as const;

export const ERROR_KEY = ["dataset", "agent", "day", "choice", "message"] as const;

export const SUMS = ["visitors", "count", "countSquares", "value", "valueSquares"] as const;
