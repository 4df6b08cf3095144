import { parse } from "csv-parse/sync";
import type { Group, Vocabulary } from "../../core/conditions/parser.ts";
import type { Cursor } from "./cursor.ts";
import { fileInProject } from "./project-file.ts";
import { readText } from "./read-text.ts";

const MAX_LIST_BYTES = 1024 * 1024;
const DELIMITERS = [",", ";", "\t"];

function rowsOf(text: string): string[][] {
  // Excel may name the separator in a first line of its own.
  const body = text.replace(/^sep=.\r?\n/i, "");
  const occurrences = (delimiter: string) => body.replace(/"[^"]*"/g, "").split(delimiter).length;
  const delimiter = DELIMITERS.toSorted((a, b) => occurrences(b) - occurrences(a))[0];
  const rows: string[][] = parse(body, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  });
  return rows.map((row) => row.map((cell) => cell.trim())).filter((row) => row.some(Boolean));
}

/** A list that is valid CSV, and whose ids cannot be told or trusted. */
class UnclearList extends Error {}

const hasSeveralCells = (row: string[]) => row.filter(Boolean).length > 1;

function cellsOfIds(rows: string[][], column: string): string[] {
  const isHeading = (cell: string) => cell.toLowerCase() === column.trim().toLowerCase();
  for (const [line, row] of rows.entries()) {
    const index = row.findIndex(isHeading);
    if (index >= 0) return rows.slice(line + 1).map((below) => below[index] ?? "");
  }
  const headings = rows.find(hasSeveralCells);
  if (headings && rows.length > 1)
    throw new UnclearList(
      `The file has several columns (${headings.slice(0, 20).join(", ")}) and none is headed "${column}". Name the right one in "column".`,
    );
  return rows.flat();
}

/** The ids of a CSV file: the column under `column`, or else its only column or row. Throws if that is unclear. */
export function idsIn(text: string, column: string): string[] {
  const ids = cellsOfIds(rowsOf(text), column).filter(Boolean);
  const rounded = ids.find((id) => /^\d[.,]\d+E\+\d+$/i.test(id));
  if (rounded)
    throw new UnclearList(
      `A spreadsheet has rounded an id to "${rounded}". Format the column as text and save it again.`,
    );
  return ids;
}

async function readList(dir: string, audience: Cursor): Promise<string[]> {
  const field = audience.get("file");
  const found = await fileInProject(dir, field);
  if (!found) return [];
  const text = await readText(found.path, found.name, MAX_LIST_BYTES);
  if (typeof text !== "string") {
    field.document.problems.push(text);
    return [];
  }
  try {
    return idsIn(text, audience.get("column").text ?? audience.get("attribute").text ?? "id");
  } catch (error) {
    const { message, lines = 1 } = error as Error & { lines?: number };
    if (error instanceof UnclearList) field.complain(`${found.name}: ${message}`);
    else field.document.problems.push({ file: found.name, line: lines, column: 1, message: `${message}.` });
  }
  return [];
}

/** Reads the audiences and secure attributes of the settings, even of settings with other mistakes. */
export async function loadVocabulary(dir: string, settings: Cursor): Promise<Required<Vocabulary>> {
  const groups = new Map<string, Group>();
  for (const audience of settings.get("audiences").items) {
    const conds = audience.get("conds");
    const ids = audience.get("ids");
    const file = audience.get("file");
    if ([conds, ids, file].filter(({ value }) => value !== undefined).length !== 1)
      audience.complain('An audience needs one of "conds", "ids" and "file".');
    const values = file.text ? await readList(dir, audience) : ids.items.map(({ value }) => String(value));
    const list = {
      type: "list",
      values,
      text: true,
      attributeKey: audience.get("attribute").text,
      secure: audience.get("secure").value === true,
    } as const;
    groups.set(
      audience.get("code").code ?? "",
      conds.value === undefined ? list : { type: "condition", condition: conds.value },
    );
  }
  return {
    groups: Object.fromEntries(groups),
    secure: settings.get("secureAttributes").items.flatMap(({ text }) => text ?? []),
  };
}
