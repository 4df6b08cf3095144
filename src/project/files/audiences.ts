import { parse } from "csv-parse/sync";
import type { Group, Vocabulary } from "../../core/conditions/parser.ts";
import type { Cursor } from "./cursor.ts";
import { fileInProject } from "./project-file.ts";
import { readText } from "./read-text.ts";

const MAX_LIST_BYTES = 1024 * 1024;
const DELIMITERS = [",", ";", "\t"];

function rowsOf(text: string): string[][] {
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

/** The ids of a CSV file: its only column or row, or the column under `column`. Returns a message if that is unclear. */
export function idsIn(text: string, column: string | undefined): string[] | string {
  const rows = rowsOf(text);
  const isHeading = (cell: string) => cell.toLowerCase() === column?.trim().toLowerCase();
  const header = rows.findIndex((row) => row.some(isHeading));
  const index = rows[header]?.findIndex(isHeading) ?? -1;
  const isTable = rows.length > 1 && rows.some((row) => row.filter(Boolean).length > 1);
  if (index < 0 && isTable) {
    const headings = rows
      .find((row) => row.filter(Boolean).length > 1)
      ?.slice(0, 20)
      .join(", ");
    return `The file has several columns (${headings}) and none is headed "${column}". Name the right one in "column".`;
  }
  const ids = (index < 0 ? rows.flat() : rows.slice(header + 1).map((row) => row[index] ?? "")).filter(
    Boolean,
  );
  const rounded = ids.find((id) => /^\d[.,]\d+E\+\d+$/i.test(id));
  return rounded
    ? `A spreadsheet has rounded an id to "${rounded}". Format the column as text and save it again.`
    : ids;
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
    const ids = idsIn(text, audience.get("column").text ?? audience.get("attribute").text ?? "id");
    if (typeof ids !== "string") return ids;
    field.complain(`${found.name}: ${ids}`);
  } catch (error) {
    field.document.problems.push({
      file: found.name,
      line: (error as { lines?: number }).lines ?? 1,
      column: 1,
      message: `${(error as Error).message}.`,
    });
  }
  return [];
}

/** Reads the audiences and secure attributes of the settings, even of settings with other mistakes. */
export async function loadVocabulary(dir: string, settings: Cursor): Promise<Required<Vocabulary>> {
  const groups = new Map<string, Group>();
  for (const audience of settings.get("audiences").items) {
    const [conds, ids, file] = ["conds", "ids", "file"].map((key) => audience.get(key)) as [
      Cursor,
      Cursor,
      Cursor,
    ];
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
