import { stringify } from "csv-stringify/sync";
import type { Project } from "../../project/project.ts";
import type { ReportQuery } from "../stats/query.ts";
import type { Store } from "../store/store.ts";
import { aggregateSheet } from "./aggregate-sheet.ts";
import { eventSheet } from "./event-sheet.ts";
import { resultSheet } from "./result-sheet.ts";
import type { Sheet } from "./sheet.ts";

export const EXPORT_KINDS = ["aggregates", "events", "results"] as const;
export const EXPORT_FORMATS = { csv: "text/csv", jsonl: "application/x-ndjson" } as const;

/** Without it, Excel takes names that are not ASCII for another encoding. Programs would take it for part of a heading. */
const BYTE_ORDER_MARK = "\ufeff";

export interface ExportRequest {
  kind: (typeof EXPORT_KINDS)[number];
  format: keyof typeof EXPORT_FORMATS;
  /** Adds columns for the automatic segments. */
  segments?: boolean;
  /** Only results follow all of it. The others follow its data set, agent and days. */
  query: ReportQuery;
}

function sheetFor(project: Project, store: Store, { kind, segments, query }: ExportRequest): Promise<Sheet> {
  if (kind === "results") return resultSheet(project, store, query);
  const { dataset, agent, from, thru } = query;
  return (kind === "events" ? eventSheet : aggregateSheet)(store, { dataset, agent, from, thru, segments });
}

/** The text of an export, a page at a time. It rejects before any text if the database cannot be reached. */
export async function exportData(
  project: Project,
  store: Store,
  request: ExportRequest,
): Promise<AsyncIterable<string>> {
  const { kind, format } = request;
  const { columns, pages } = await sheetFor(project, store, request);
  // A spreadsheet runs " =cmd" as a formula too, and `escape_formulas` looks only at the first character.
  const cast = { string: (text: string) => (/^\s+[-=+@]/.test(text) ? `'${text}` : text) };
  const csv = (rows: unknown[][]) => stringify(rows, { escape_formulas: true, quoted_match: /[;\t]/, cast });
  return (async function* () {
    if (format === "csv") yield (kind === "results" ? BYTE_ORDER_MARK : "") + csv([columns]);
    for await (const records of pages) {
      if (!records.length) continue;
      yield format === "csv"
        ? csv(records.map((record) => columns.map((column) => record[column])))
        : `${records.map((record) => JSON.stringify(record)).join("\n")}\n`;
    }
  })();
}
