import type { ErrorTotal, FetchRecord, HeldBatch, SplitRecord, StateRecord } from "./store.ts";
import type { DailyRow, HourRow, LateRow, SegmentRow } from "./sums.ts";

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
  segments: SegmentRow;
  late: LateRow;
  errors: ErrorTotal & { dataset: string; day: string };
  hours: HourRow;
  /** The rows of imports under way. Their `dataset` names the import. */
  staged: DailyRow;
  /** `vid` is empty for a time range, and `rule` is JSON. */
  exclusions: { vid: string; id: string; rule: string };
  held: HeldBatch;
  splits: SplitRecord;
  states: StateRecord;
  fetches: Omit<FetchRecord, "ok"> & { ok: number };
  usage: { day: string; kind: string; count: number };
  notes: { key: string; value: string; expires: number };
  migrations: { version: number };
}

export type DataTable = Exclude<keyof Tables, "migrations">;

export const SUMS = ["visitors", "count", "countSquares", "value", "valueSquares"] as const;

/** The tables that hold such sums over visitors. */
export const TALLIED = ["daily", "segments", "late"] as const;

const GROUP = ["dataset", "agent", "day", "choice", "policy", "split", "traits"] as const;

/** Each table's primary key, and its other columns. */
export const COLUMNS = {
  events: { key: ["vid", "dataset", "id"], others: ["ts", "detail"] },
  daily: { key: [...GROUP, "metric"], others: SUMS },
  segments: { key: [...GROUP, "device", "source", "visitor", "metric"], others: SUMS },
  late: { key: [...GROUP, "device", "source", "visitor", "metric", "reached", "delay"], others: SUMS },
  errors: { key: ["dataset", "agent", "day", "choice", "message"], others: ["count"] },
  hours: { key: ["dataset", "agent", "day", "hour", "arrived", "choice", "split"], others: ["visitors"] },
  staged: { key: [...GROUP, "metric"], others: SUMS },
  exclusions: { key: ["vid", "id"], others: ["rule"] },
  held: { key: ["wanted", "id"], others: ["vid", "at", "size", "batch"] },
  splits: { key: ["agent", "since"], others: ["split"] },
  states: { key: ["agent", "since"], others: ["state"] },
  fetches: { key: ["source", "at"], others: ["origin", "ok", "message"] },
  usage: { key: ["day", "kind"], others: ["count"] },
  notes: { key: ["key"], others: ["value", "expires"] },
} as const satisfies { [Table in DataTable]: Record<"key" | "others", readonly (keyof Tables[Table])[]> };

export const DATA_TABLES = Object.keys(COLUMNS) as DataTable[];
