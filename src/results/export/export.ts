import { stringify } from "csv-stringify/sync";
import { GOAL_SUFFIXES } from "../import/columns.ts";
import { UNKNOWN_SPLIT } from "../stats/splits.ts";
import { POLICY } from "../store/events.ts";
import type { Filter, Store } from "../store/store.ts";
import { type DailyRow, isGoalMetric, METRIC, OVERLAPPING, uncountedMetric } from "../store/sums.ts";

export const EXPORT_KINDS = ["aggregates", "events"] as const;
export const EXPORT_FORMATS = { csv: "text/csv", jsonl: "application/x-ndjson" } as const;

export interface ExportRequest extends Filter {
  kind: (typeof EXPORT_KINDS)[number];
  format: keyof typeof EXPORT_FORMATS;
}

type Line = Record<string, unknown>;

interface Sheet {
  columns: string[];
  pages: AsyncIterable<Line[]>;
}

const EVENT_COLUMNS = [
  "time",
  "day",
  "vid",
  "id",
  "kind",
  "agent",
  "choice",
  "policy",
  "traits",
  "goal",
  "value",
  "agents",
  "message",
];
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

const spaced = (list: string) => list.replaceAll(",", " ");

async function* eventPages(store: Store, filter: Filter) {
  for await (const events of store.eventPages(filter)) {
    yield events.map((event) => {
      const record: Line = {};
      for (const column of EVENT_COLUMNS) record[column] = Reflect.get(event, column);
      record.time = new Date(event.ts).toISOString();
      if (event.kind === "selection") record.traits = spaced(event.traits);
      if (event.kind === "goal") record.agents = event.agents.join(" ");
      return record;
    });
  }
}

/** One row of the first-party format, from the metrics of one key. */
function toRecord(rows: DailyRow[], goals: string[]): Line {
  const { day, agent, choice, policy, split, traits } = rows[0] as DailyRow;
  const sumsOf = (metric: string) => rows.find((row) => row.metric === metric);
  const [group = "", value = ""] = traits.startsWith(OVERLAPPING)
    ? traits.slice(OVERLAPPING.length).split(":")
    : [];
  const record: Line = {
    Date: day,
    Agent: agent,
    Variation: choice,
    Policy: policy,
    Weights: spaced(split || (policy === POLICY.random ? UNKNOWN_SPLIT : "")),
    Traits: group ? "" : spaced(traits),
    Trait_Group: group,
    Trait_Value: value,
    Sels: sumsOf(METRIC.visitors)?.visitors ?? 0,
    Mixed: sumsOf(METRIC.mixed)?.visitors ?? 0,
    Errors: sumsOf(METRIC.errors)?.visitors ?? 0,
  } satisfies Record<(typeof AGGREGATE_COLUMNS)[number], unknown>;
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
  return record;
}

async function* aggregatePages(store: Store, filter: Filter, goals: string[]) {
  const keyOf = ({ agent, day, choice, policy, split, traits }: DailyRow) =>
    [agent, day, choice, policy, split, traits].join(" ");
  // The rows of one key come together, but may straddle two pages.
  let open: DailyRow[] = [];
  for await (const rows of store.dailyPages(filter)) {
    const records: Line[] = [];
    for (const row of rows) {
      if (open[0] && keyOf(open[0]) !== keyOf(row)) {
        records.push(toRecord(open, goals));
        open = [];
      }
      open.push(row);
    }
    yield records;
  }
  if (open.length) yield [toRecord(open, goals)];
}

async function sheetOf(store: Store, { kind, format, ...filter }: ExportRequest): Promise<Sheet> {
  if (kind === "events") {
    await store.ping();
    return { columns: EVENT_COLUMNS, pages: eventPages(store, filter) };
  }
  const metrics = new Set((await store.totals({ ...filter, by: ["traits"] })).map(({ metric }) => metric));
  const goals = [...metrics].filter(isGoalMetric).sort();
  const columns = [
    ...AGGREGATE_COLUMNS,
    ...goals.flatMap((goal) => Object.values(GOAL_SUFFIXES).map((suffix) => goal + suffix)),
  ];
  return { columns, pages: aggregatePages(store, filter, goals) };
}

/** The text of an export, a page at a time. It rejects before any text if the database cannot be reached. */
export async function exportData(store: Store, request: ExportRequest): Promise<AsyncIterable<string>> {
  const { columns, pages } = await sheetOf(store, request);
  // A spreadsheet runs " =cmd" as a formula too, and `escape_formulas` looks only at the first character.
  const cast = { string: (text: string) => (/^\s+[-=+@]/.test(text) ? `'${text}` : text) };
  const csv = (rows: unknown[][]) => stringify(rows, { escape_formulas: true, quoted_match: /[;\t]/, cast });
  return (async function* () {
    if (request.format === "csv") yield csv([columns]);
    for await (const records of pages) {
      if (!records.length) continue;
      yield request.format === "csv"
        ? csv(records.map((record) => columns.map((column) => record[column])))
        : `${records.map((record) => JSON.stringify(record)).join("\n")}\n`;
    }
  })();
}
