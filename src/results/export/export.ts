import { stringify } from "csv-stringify/sync";
import type { Store } from "../store/store.ts";
import { aggregateSheet } from "./aggregate-sheet.ts";
import { eventSheet } from "./event-sheet.ts";
import type { SheetRequest } from "./sheet.ts";

export const EXPORT_KINDS = ["aggregates", "events"] as const;
export const EXPORT_FORMATS = { csv: "text/csv", jsonl: "application/x-ndjson" } as const;

export interface ExportRequest extends SheetRequest {
  kind: (typeof EXPORT_KINDS)[number];
  format: keyof typeof EXPORT_FORMATS;
}

/** The text of an export, a page at a time. It rejects before any text if the database cannot be reached. */
export async function exportData(
  store: Store,
  { kind, format, ...request }: ExportRequest,
): Promise<AsyncIterable<string>> {
  const { columns, pages } = await (kind === "events" ? eventSheet : aggregateSheet)(store, request);
  // A spreadsheet runs " =cmd" as a formula too, and `escape_formulas` looks only at the first character.
  const cast = { string: (text: string) => (/^\s+[-=+@]/.test(text) ? `'${text}` : text) };
  const csv = (rows: unknown[][]) => stringify(rows, { escape_formulas: true, quoted_match: /[;\t]/, cast });
  return (async function* () {
    if (format === "csv") yield csv([columns]);
    for await (const records of pages) {
      if (!records.length) continue;
      yield format === "csv"
        ? csv(records.map((record) => columns.map((column) => record[column])))
        : `${records.map((record) => JSON.stringify(record)).join("\n")}\n`;
    }
  })();
}
