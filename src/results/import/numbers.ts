import { Ambiguity, CellError } from "./cell-error.ts";

type Decimal = "point" | "comma";

/** A number under each decimal mark: "1,234.5", ".5" or "1e3"; and "1.234,5" or ",5". */
const SPELLINGS: Record<Decimal, RegExp> = {
  // Indian grouping has pairs before the last three digits.
  point: /^[+-]?(\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3}|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+|(?=,\d))(,\d*)?(e[+-]?\d+)?$/i,
};

/**
 * Drops what never changes the value: a currency sign, and spaces or apostrophes between thousands.
 * An accountant's "(5)" and a typographic "−5" both become "-5".
 */
const bare = (cell: string) =>
  cell
    .slice(0, 100)
    .replace(/\p{Sc}/gu, "")
    .trim()
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^[\u2212\u2013-]\s*/, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");

function read(text: string, decimal: Decimal): number | undefined {
  if (!SPELLINGS[decimal].test(text)) return undefined;
  return Number(decimal === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
}

export interface NumberCell {
  text: string;
  isWhole: boolean;
}

/** The spellings under which a cell is a number of its kind. */
function readings({ text, isWhole }: NumberCell) {
  return (["point", "comma"] as const).flatMap((decimal) => {
    const value = read(bare(text), decimal);
    return value === undefined || (isWhole && !Number.isInteger(value)) ? [] : { decimal, value };
  });
}

/** The marks that are shown to be decimal by some cell that can be read in only one way. */
function marksShownBy(cells: Iterable<NumberCell>): Decimal[] {
  const marks = new Set<Decimal>();
  for (const cell of cells) {
    if (!/[.,]/.test(cell.text)) continue;
    const [only, other] = readings(cell);
    if (only && !other) marks.add(only.decimal);
  }
  return [...marks];
}

/** One file has one decimal mark, so a cell that shows it settles the cells that do not. */
export function numberReader(cells: Iterable<NumberCell>, delimiter: string, given?: Decimal) {
  const shown = given ? [] : marksShownBy(cells);
  const decimal = shown.length === 1 ? shown[0] : given;

  return (cell: NumberCell): number => {
    if (/^\d{1,15}$/.test(cell.text)) return Number(cell.text);
    const all = readings(cell);
    const [first, second] = decimal ? all.filter((reading) => reading.decimal === decimal) : all;
    const kind = cell.isWhole ? "whole number" : "number";
    if (!first)
      throw new CellError(
        `"${cell.text.slice(0, 40)}" is not a ${kind}${all.length ? ` with a decimal ${decimal}` : ""}.`,
      );
    // In a file separated by commas, "1.234" has a decimal point: locales that group with points separate with semicolons.
    const isPlain = delimiter === "," && !cell.text.includes(",") && !shown.length;
    if (second && second.value !== first.value && !isPlain)
      throw new Ambiguity(
        `"${cell.text}" could be ${first.value} or ${second.value}. Say which mark is the decimal one with --decimal point or --decimal comma.`,
      );
    if (!(Math.abs(first.value) <= (cell.isWhole ? 1e15 : 1e40)))
      throw new CellError(`"${cell.text.slice(0, 40)}" is too large.`);
    return first.value;
  };
}
