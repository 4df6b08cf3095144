import type { ErrorTotal, FetchRecord, SplitRecord } from "./store.ts";
import type { DailyRow } from "./sums.ts";

export interface EventRow {
  vid: string;
  dataset: string;
  id: string;
  ts: number;
  /** JSON: the rest of the event. */
  detail: string;
}

export interface Tables {
  events: EventRow;
  daily: DailyRow;
  errors: ErrorTotal & { dataset: string; day: string };
  splits: SplitRecord;
  fetches: Omit<FetchRecord, "ok"> & { ok: number };
  usage: { day: string; kind: string; count: number };
  notes: { key: string; value: string; expires: number };
  migrations: { version: number };
}

export type DataTable = Exclude<keyof Tables, "migrations">;

export const SUMS = ["visitors", "count", "countSquares", "value", "valueSquares"] as const;

/** Each table's primary key, and its other columns. */
export const COLUMNS = {
  events: [
    ["vid", "dataset", "id"],
    ["ts", "detail"],
  ],
  daily: [["dataset", "agent", "day", "choice", "policy", "split", "traits", "metric"], SUMS],
  errors: [["dataset", "agent", "day", "choice", "message"], ["count"]],
  splits: [["agent", "since"], ["split"]],
  fetches: [
    ["source", "at"],
    ["origin", "ok", "message"],
  ],
  usage: [["day", "kind"], ["count"]],
  notes: [["key"], ["value", "expires"]],
} as const satisfies { [Table in DataTable]: readonly (readonly (keyof Tables[Table])[])[] };

export const DATA_TABLES = Object.keys(COLUMNS) as DataTable[];
