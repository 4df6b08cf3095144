import type { Settings } from "../../project/schema/settings.ts";
import type { Allowance } from "./allowances.ts";
import type { StoredEvent } from "./events.ts";
import type { SegmentKind, Segments } from "./segments.ts";
import type { DailyRow, HourRow, SegmentRow, Sums } from "./sums.ts";

/** `production`, `qa`, or the code of a first-party source. */
export type Dataset = string;

export interface Filter {
  dataset: Dataset;
  agent?: string;
  /** `YYYY-MM-DD`, both included. */
  from?: string;
  thru?: string;
}

export interface TotalsQuery extends Filter {
  /** Only visitors with all of these. A segment is the trait `segment:code`. */
  traits?: string[];
  /** Only visitors in these automatic segments. */
  segments?: Segments;
  /**
   * Keeps these apart. With `traits` the rows include the overlapping ones: see `OVERLAPPING`.
   * With a kind of segment they leave out the visitors of whom no segment is known.
   */
  by?: ("day" | "traits" | SegmentKind)[];
}

export interface Total extends Sums, Segments {
  agent: string;
  choice: string;
  policy: string;
  split: string;
  metric: string;
  day?: string;
  traits?: string;
}

/** Goals that came on a later day than their visitor's selection. */
export interface LateTotal extends Total {
  day: string;
  /** Over the visitors for whom it was the first of its kind: the days that each took, and their squares. */
  delays: number;
  delaySquares: number;
}

export interface ErrorTotal {
  agent: string;
  choice: string;
  message: string;
  count: number;
}

/** The weights that an agent had from some time on. */
export interface SplitRecord {
  agent: string;
  since: number;
  split: string;
}

/** What else about an agent bears on its results, from some time on. */
export interface StateRecord {
  agent: string;
  since: number;
  /** JSON. */
  state: string;
}

export interface FetchRecord {
  source: string;
  at: number;
  origin: string;
  ok: boolean;
  /** What was imported, or why nothing was. */
  message: string;
}

/** Events of one visitor that wait for a definition. */
export interface HeldBatch {
  /** Names that definition. */
  wanted: string;
  id: string;
  vid: string;
  /** When they arrived. */
  at: number;
  /** Of `batch`, which is JSON. */
  size: number;
  batch: string;
}

/** All that wait for one definition. `at` is that of the earliest. */
export type HeldGroup = Pick<HeldBatch, "wanted" | "at" | "size">;

export type CountingRules = Pick<Settings, "goals"> & Partial<Pick<Settings, "rates">>;

/** Covers the events that meet all that it gives. It has a visitor, or both ends of a range. */
export interface ExclusionRule {
  visitor?: string;
  /** In milliseconds, both included. */
  from?: number;
  thru?: number;
  /** The range is of when the server heard of an event, since a sender can claim any time. */
  arrived?: boolean;
  agent?: string;
  goal?: string;
  reason?: string;
}

export type Exclusion = ExclusionRule & { id: string; at: number };

export type HourTotal = Pick<HourRow, "hour" | "choice" | "split" | "visitors">;

export type RefusedEvent = StoredEvent & { allowance: Allowance };

export type Usage = Record<string, number>;

/** Where observations live. Nothing outside this folder knows the database. */
export interface Store {
  /**
   * Resolves once the events are durable. Those already stored are skipped.
   * Returns the events that were refused because their visitor has too many.
   */
  add(events: StoredEvent[]): Promise<RefusedEvent[]>;
  /** Shows `decide` a visitor's events and stores those that it returns, with no other writer in between. */
  withVisitor(
    dataset: Dataset,
    vid: string,
    decide: (history: StoredEvent[]) => StoredEvent[],
  ): Promise<void>;
  /** Deletes a visitor's events and returns their number. The aggregates, which name nobody, stay. */
  erase(vid: string): Promise<number>;
  /** Does the same for every visitor whose last event is before `time`. */
  expire(time: number, signal?: AbortSignal): Promise<number>;
  /**
   * Puts the stored events under the present exclusions and `rules`, while events keep arriving. Counts whose events
   * are gone stay as they are. Returns the number of visitors whose events changed.
   */
  recount(rules?: CountingRules, onlyVisitor?: string): Promise<number>;
  /** Newest first. */
  exclusions(): Promise<Exclusion[]>;
  /** These two bear on later events at once, and on stored ones after a `recount`. */
  addExclusion(rule: ExclusionRule): Promise<Exclusion>;
  removeExclusion(id: string): Promise<Exclusion | undefined>;

  /** Gives stored events what was not known when they came: a selection its split, and a goal its further agents. */
  amend(events: StoredEvent[]): Promise<void>;

  hold(batches: HeldBatch[]): Promise<void>;
  heldGroups(): Promise<HeldGroup[]>;
  /** A page of the batches that wait for one definition, and that arrived before a time. */
  held(wanted: string, before: number): Promise<HeldBatch[]>;
  /** Returns how many of them were still there. */
  dropHeld(wanted: string, ids: string[]): Promise<number>;

  /** Read from the daily aggregates, never from events. */
  totals(query: TotalsQuery): Promise<Total[]>;
  /** `by` says which day each total is for: that of the selection, or that on which the goal was reached. */
  lateTotals(query: Omit<TotalsQuery, "by">, by: "day" | "reached"): Promise<LateTotal[]>;
  /** The visitors of the hours that had most: by the time of their selection, or by when the server heard of it. */
  busiestHours(filter: Filter, by: "hour" | "arrived", hours: number): Promise<HourTotal[]>;
  errors(filter: Filter): Promise<ErrorTotal[]>;
  datasets(): Promise<Dataset[]>;
  /** Atomically replaces the aggregates of each pair of agent and day that `rows` holds. Rows with one key add up. */
  replaceDays(dataset: Dataset, rows: Iterable<DailyRow>): Promise<void>;
  /** In pages, in the order of their keys. */
  dailyPages(filter: Filter): AsyncIterable<DailyRow[]>;
  segmentPages(filter: Filter): AsyncIterable<SegmentRow[]>;
  eventPages(filter: Filter): AsyncIterable<StoredEvent[]>;

  /** Oldest first. */
  splits(): Promise<SplitRecord[]>;
  addSplits(records: SplitRecord[]): Promise<void>;
  /** Oldest first. */
  states(): Promise<StateRecord[]>;
  addStates(records: StateRecord[]): Promise<void>;
  /** Newest first. */
  fetches(): Promise<FetchRecord[]>;
  addFetch(record: FetchRecord): Promise<void>;
  usage(from: string, thru: string): Promise<Usage>;
  /** The latest day before this one on which a server was called. */
  lastDayInUse(before: string): Promise<string | undefined>;
  addUsage(day: string, usage: Usage): Promise<void>;

  /** Small texts that the processes on one database share, until they expire. */
  getNote(key: string): Promise<string | undefined>;
  setNote(key: string, value: string, expires?: number): Promise<void>;
  /** Of all who claim a key before it expires, one is told `true`. */
  claim(key: string, expires: number): Promise<boolean>;

  /** Rejects if the database cannot be reached. */
  ping(): Promise<void>;
  /** Rejects if an event could not be stored now. It leaves nothing behind. */
  probe(): Promise<void>;
  close(): Promise<void>;
}
