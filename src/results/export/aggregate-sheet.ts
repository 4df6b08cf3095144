import { GOAL_SUFFIXES, NOTE_SUFFIXES } from "../import/columns.ts";
import { isOfUnknownSet } from "../stats/query.ts";
import { UNKNOWN_SET, UNKNOWN_SPLIT } from "../stats/splits.ts";
import { POLICY } from "../store/events.ts";
import type { Segments } from "../store/segments.ts";
import type { Store } from "../store/store.ts";
import {
  type DailyRow,
  GOAL_NOTES,
  goalOfNote,
  isGoalMetric,
  METRIC,
  noteMetric,
  OVERLAPPING,
  uncountedMetric,
} from "../store/sums.ts";
import { type Line, type Sheet, type SheetRequest, spaced } from "./sheet.ts";

const AGGREGATE_COLUMNS = [
  "Date",
  "Agent",
  "Variation",
  "Policy",
  "Weights",
  "Traits",
  "Trait_Group",
  "Trait_Value",
  "Sels",
  "Mixed",
  "Errors",
] as const;

const SEGMENT_COLUMNS = ["Device", "Source", "Visitor"];
const UNKNOWN_SET_COLUMN = "Unknown_Set";

type Row = DailyRow & Segments;

/** The columns that depend on what was counted. */
interface Layout {
  goals: string[];
  notes: { column: string; metric: string }[];
}

/** One row of the first-party format, from the metrics of one key. */
function toRecord(rows: Row[], { goals, notes }: Layout): Line {
  const { dataset, day, agent, choice, policy, split, traits, device, source, visitor } = rows[0] as Row;
  const sumsOf = (metric: string) => rows.find((row) => row.metric === metric);
  const [group = "", value = ""] = traits.startsWith(OVERLAPPING)
    ? traits.slice(OVERLAPPING.length).split(":")
    : [];
  const weights = split === UNKNOWN_SET ? UNKNOWN_SPLIT : split;
  const record: Line = {
    Date: day,
    Agent: agent,
    Variation: choice,
    Policy: policy,
    Weights: spaced(weights || (policy === POLICY.random ? UNKNOWN_SPLIT : "")),
    Traits: group ? "" : spaced(traits),
    Trait_Group: group,
    Trait_Value: value,
    Sels: sumsOf(METRIC.visitors)?.visitors ?? 0,
    Mixed: sumsOf(METRIC.mixed)?.visitors ?? 0,
    Errors: sumsOf(METRIC.errors)?.visitors ?? 0,
  } satisfies Record<(typeof AGGREGATE_COLUMNS)[number], unknown>;
  if (isOfUnknownSet({ split }, dataset)) record[UNKNOWN_SET_COLUMN] = 1;
  if (device !== undefined) Object.assign(record, { Device: device, Source: source, Visitor: visitor });
  for (const goal of goals) {
    const sums = sumsOf(goal);
    for (const [sum, suffix] of Object.entries(GOAL_SUFFIXES))
      record[goal + suffix] = sums?.[sum as keyof typeof GOAL_SUFFIXES] ?? 0;
    // Adding a decimal and taking it back can leave a rounding error, and an import refuses a value without a goal.
    if (!sums?.count) {
      record[goal + GOAL_SUFFIXES.value] = 0;
      record[goal + GOAL_SUFFIXES.valueSquares] = 0;
    }
    if (sumsOf(uncountedMetric(goal))) record[goal + GOAL_SUFFIXES.visitors] = null;
  }
  for (const { column, metric } of notes) record[column] = sumsOf(metric)?.count ?? 0;
  return record;
}

async function* aggregatePages(pages: AsyncIterable<Row[]>, layout: Layout) {
  const keyOf = ({ agent, day, choice, policy, split, traits, device, source, visitor }: Row) =>
    [agent, day, choice, policy, split, traits, device, source, visitor].join(" ");
  // The rows of one key come together, but may straddle two pages.
  let open: Row[] = [];
  for await (const rows of pages) {
    const records: Line[] = [];
    for (const row of rows) {
      if (open[0] && keyOf(open[0]) !== keyOf(row)) {
        records.push(toRecord(open, layout));
        open = [];
      }
      open.push(row);
    }
    yield records;
  }
  if (open.length) yield [toRecord(open, layout)];
}

export async function aggregateSheet(store: Store, { segments, ...filter }: SheetRequest): Promise<Sheet> {
  const totals = await store.totals({ ...filter, by: ["traits"] });
  const metrics = new Set(totals.map(({ metric }) => metric));
  // A goal may have been left out every time that it was reached.
  const goals = [...new Set([...metrics].map((metric) => goalOfNote(metric) ?? metric))]
    .filter(isGoalMetric)
    .sort();
  const notes = goals
    .flatMap((goal) =>
      GOAL_NOTES.map((note) => ({ column: goal + NOTE_SUFFIXES[note], metric: noteMetric(note, goal) })),
    )
    .filter(({ metric }) => metrics.has(metric));
  const columns = [
    ...AGGREGATE_COLUMNS,
    ...(segments ? SEGMENT_COLUMNS : []),
    ...goals.flatMap((goal) => Object.values(GOAL_SUFFIXES).map((suffix) => goal + suffix)),
    ...notes.map(({ column }) => column),
    ...(totals.some((row) => isOfUnknownSet(row, filter.dataset)) ? [UNKNOWN_SET_COLUMN] : []),
  ];
  const rows = segments ? store.segmentPages(filter) : store.dailyPages(filter);
  return { columns, pages: aggregatePages(rows, { goals, notes }) };
}
