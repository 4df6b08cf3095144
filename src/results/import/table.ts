import { gunzipSync } from "node:zlib";
import { CsvError, parse } from "csv-parse/sync";
import { cleanCode } from "../../core/identifiers.ts";
import { suggest } from "../../core/nearest.ts";
import { encodingOf } from "../../project/files/read-text.ts";
import { ProjectError } from "../../project/problems.ts";

export const MAX_CSV_BYTES = 32 * 1024 * 1024;
const MAX_COLUMNS = 2000;
const MAX_TITLE_ROWS = 50;
const DELIMITERS = [",", ";", "\t", "|"];
const FULL_WIDTH = /[\uff01-\uff5e]+/g;
const REQUIRED = ["date", "agent", "variation", "sels"];
/** A line that lacks more of the required headings than this is no header with a mistake in it, but something else. */
const MAX_MISSING_HEADINGS = 2;
/** The first bytes, in hex, of a ZIP file such as .xlsx, and of an .xls workbook. */
const BINARY_SIGNATURE = /^(504b03|d0cf11)/;
const GZIP_SIGNATURE = "1f8b08";
const SLICE_LENGTH = 128 * 1024;
const DOS_END_OF_FILE = "\x1a";

export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  delimiter: string;
  header: Row;
  /** Can be gone through many times. */
  rows: Iterable<Row>;
}

export const refusal = (file: string, line: number, column: number, message: string) =>
  new ProjectError([{ file, line, column, message }]);

export const toHeading = (cell: string) => cleanCode(cell).toLowerCase().replace(/\s+/g, "_");

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Only codes, numbers and dates are read, so a wrong guess gives an error and never a wrong count.
    // Some releases of Node decode Windows-1252 as Latin-1, which turns its dashes and apostrophe into control
    // characters: https://github.com/nodejs/node/issues/60888
    return new TextDecoder("windows-1252")
      .decode(bytes)
      .replace(/[\x96\x97]/g, "-")
      .replaceAll("\x92", "'");
  }
}

function rowsOf(text: string, delimiter: string, linesBefore = 0): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t",
    skip_empty_lines: true,
    max_record_size: 100_000,
    on_record(record: string[], { lines }) {
      // An export guards text against spreadsheets with a leading apostrophe, and some write ="text".
      const cells = record.map((cell) =>
        cell
          .replace(FULL_WIDTH, (text) => text.normalize("NFKC"))
          .trim()
          .replace(/^'(?=[-=+@\d])|^="(.*)"$/, "$1"),
      );
      if (cells.some(Boolean)) rows.push({ line: linesBefore + lines, cells });
      return null;
    },
  });
  return rows;
}

/** As objects, the rows of a large file would take twenty times its size. So each slice of it is kept as JSON. */
function packedRows(text: string, delimiter: string, keeps: (row: Row) => boolean): Iterable<Row> {
  const slices: string[] = [];
  const lineBreak = /\r\n|\n|\r/g;
  const endAfter = (position: number) => {
    lineBreak.lastIndex = position + SLICE_LENGTH;
    return lineBreak.test(text) ? lineBreak.lastIndex : text.length;
  };
  for (let start = 0, end = endAfter(0), lines = 0; start < text.length; end = endAfter(end)) {
    const slice = text.slice(start, end);
    try {
      slices.push(JSON.stringify(rowsOf(slice, delimiter, lines).filter(keeps)));
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      // The slice ends inside a cell, so it must go on.
      if (error.code === "CSV_QUOTE_NOT_CLOSED" && end < text.length) continue;
      const line = lines + (Number(error.lines) || 1);
      throw Object.assign(error, { lines: line, message: error.message.replace(/line \d+/, `line ${line}`) });
    }
    lines += slice.match(lineBreak)?.length ?? 0;
    start = end;
  }
  return {
    *[Symbol.iterator]() {
      for (const slice of slices) yield* JSON.parse(slice) as Row[];
    },
  };
}

const signatureOf = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 3)).toString("hex");

function unpacked(bytes: Uint8Array, file: string): Uint8Array {
  const tooLarge = () =>
    refusal(file, 1, 1, `The file is larger than the limit of ${MAX_CSV_BYTES / 2 ** 20} MB.`);
  if (bytes.length > MAX_CSV_BYTES) throw tooLarge();
  if (signatureOf(bytes) !== GZIP_SIGNATURE) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_CSV_BYTES });
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge()
      : refusal(file, 1, 1, "This gzip file is damaged or cut short.");
  }
}

const missingIn = ({ cells }: Row) => REQUIRED.filter((name) => !cells.map(toHeading).includes(name));

/** The first of the top lines that has the most of the required headings, under any separator. */
function findHeader(text: string): Omit<Table, "rows"> | undefined {
  const candidates: Omit<Table, "rows">[] = [];
  // Line by line, so that a stray quote further down is reported as that, and not as a missing header.
  for (const [index, line] of text.split(/\r\n|\r|\n/, MAX_TITLE_ROWS).entries()) {
    for (const delimiter of DELIMITERS) {
      try {
        for (const { cells } of rowsOf(line, delimiter))
          candidates.push({ delimiter, header: { line: index + 1, cells } });
      } catch {
        // A title need not be valid CSV.
      }
    }
  }
  const [best] = candidates.sort((a, b) => missingIn(a.header).length - missingIn(b.header).length);
  return best && missingIn(best.header).length <= MAX_MISSING_HEADINGS ? best : undefined;
}

/** Finds the table in a file as spreadsheets save it: in any of their encodings and separators, under any title. */
export function readTable(stored: Uint8Array, file: string): Table {
  const bytes = unpacked(stored, file);
  if (BINARY_SIGNATURE.test(signatureOf(bytes)))
    throw refusal(file, 1, 1, "This is a workbook or an archive. Save it as CSV.");
  const text = decode(bytes).replace(DOS_END_OF_FILE, "");
  const found = findHeader(text);
  if (!found) throw refusal(file, 1, 1, "There is no header row with Date, Agent, Variation and Sels.");
  const { delimiter, header } = found;
  const [missing] = missingIn(header);
  if (header.cells.length > MAX_COLUMNS)
    throw refusal(file, header.line, 1, `There are more than ${MAX_COLUMNS} columns.`);
  if (missing)
    throw refusal(
      file,
      header.line,
      1,
      `The header has no "${missing}" column. ${suggest(missing, header.cells)}`,
    );
  try {
    const isHeader = ({ cells }: Row) => cells.every((cell, index) => cell === header.cells[index]);
    return {
      delimiter,
      header,
      rows: packedRows(text, delimiter, (row) => row.line > header.line && !isHeader(row)),
    };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refusal(file, Number(error.lines) || 1, 1, `${error.message.slice(0, 200)}.`);
  }
}
