import { addDays, DAY_MS, dayFormatter, isDay } from "../../base/time.ts";
import { Ambiguity, CellError } from "./cell-error.ts";

type Order = "dmy" | "mdy" | "ymd";

const LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt", "sv", "da", "nb"];
/** The time after a date in lower case: "t10:30:00", " 10:30" or ", at 10:30 am". */
const TIME = /(?:t|,?\s+(?:at\s)?)\d{1,2}:\d\d.*$/;
/** Spreadsheets count days from here. */
const SERIAL_EPOCH = "1899-12-30";
/** Such a count of days, for the years from 1982 to 2091. A fraction is the time of day. */
const SERIAL_DAY = /^[3-6]\d{4}([.,]\d+)?$/;
/** How a spreadsheet shows a long number: "1.77E+09". */
const SCIENTIFIC = /^\d[.,]\d+e\+?\d+$/i;
const UNIX_SECONDS = /^\d{9,10}([.,]\d+)?$/;
/** With separators between the thousands: "1,767,225,600". */
const GROUPED_UNIX_SECONDS = /^\d(\D\d{3}){3}$/;
const UNIX_MILLISECONDS = /^\d{12,13}$/;
/** The date, time and zone of "2026-01-31T10:30:00+01:00" or "2026-01-31 10:30 UTC". */
const ZONED_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d[\d:.]*) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)$/i;

/** In lower case, without accents, and with plain hyphens. */
const plain = (text: string) =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[\u2010-\u2015]/g, "-");

let monthNames: string[][] | undefined;

/** The month, from 1, that a word names or abbreviates, unless our languages disagree on which. */
function monthNamed(word: string): number | undefined {
  monthNames ??= LANGUAGES.map((language) => {
    const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
    return Array.from({ length: 12 }, (_, month) => plain(format.format(Date.UTC(2024, month))));
  });
  // German abbreviates März as "Mrz", which is not how the name starts.
  const start = word === "mrz" ? "marz" : word;
  const found = new Set(
    monthNames.flatMap((names) => names.flatMap((name, month) => (name.startsWith(start) ? month + 1 : []))),
  );
  return word.length > 2 && found.size === 1 ? [...found][0] : undefined;
}

function toDay(year: string, month: string | number, day: string): string | undefined {
  const text = `${year.length === 2 ? `20${year}` : year}-${`${month}`.padStart(2, "0")}-${day.padStart(2, "0")}`;
  return isDay(text) ? text : undefined;
}

/** The day that a calendar date means under each order that fits it. */
function readings(cell: string): Partial<Record<Order, string>> {
  const text = plain(cell).replace(TIME, "");
  const numbers = text.match(/\d+/g) ?? [];
  const [first = "", second = "", third = ""] = numbers;
  const startsWithYear = first.length === 4;
  const month = text
    .match(/[a-z]+/g)
    ?.map(monthNamed)
    .findLast(Boolean);
  const certain = (day?: string) => ({ dmy: day, mdy: day, ymd: day });
  if (month && numbers.length === 2)
    return certain(startsWithYear ? toDay(first, month, second) : toDay(second, month, first));
  if (/^\d{8}$/.test(text)) return certain(toDay(text.slice(0, 4), text.slice(4, 6), text.slice(6)));
  if (numbers.length !== 3 || month) return {};
  if (startsWithYear) return certain(toDay(first, second, third));
  return {
    dmy: toDay(third, second, first),
    mdy: toDay(third, first, second),
    ymd: toDay(first, second, third),
  };
}

/** In milliseconds, if the cell names a moment and not a day of the calendar. */
function timeOf(cell: string): number | undefined {
  if (UNIX_SECONDS.test(cell)) return Number.parseInt(cell, 10) * 1000;
  if (UNIX_MILLISECONDS.test(cell)) return Number(cell);
  if (GROUPED_UNIX_SECONDS.test(cell)) return Number(cell.replace(/\D/g, "")) * 1000;
  const [, day, time, zone] = ZONED_TIME.exec(cell) ?? [];
  if (!day || !zone || !isDay(day)) return undefined;
  // As "+0100".
  const offset = zone
    .replace(/^(utc|z)$/i, "+00")
    .replace(":", "")
    .padEnd(5, "0");
  return Date.parse(`${day}T${time}${offset}`) || undefined;
}

/** One file has one order of day and month, so a date that shows it settles the dates that do not. */
export function dateReader(cells: string[], timeZone: string, given?: Order) {
  const dayOf = dayFormatter(timeZone);
  const distinct = [...new Set(cells)].filter((cell) => cell.length < 100);
  const calendar = new Map(distinct.filter((cell) => !timeOf(cell)).map((cell) => [cell, readings(cell)]));
  const usual: Order[] = ["dmy", "mdy"];
  const fitting = usual.filter((order) =>
    [...calendar.values()].every((days) => days[order] || !(days.dmy || days.mdy)),
  );
  const inferred = fitting.length ? fitting : usual;
  const orders = given ? [given] : inferred;

  function read(cell: string): string {
    const time = timeOf(cell);
    // Warehouses give a date as its midnight in UTC, which is the day before in half the world.
    if (time) return time % DAY_MS === 0 ? new Date(time).toISOString().slice(0, 10) : dayOf(time);
    if (SERIAL_DAY.test(cell)) return addDays(SERIAL_EPOCH, Number.parseInt(cell, 10));
    if (SCIENTIFIC.test(cell))
      throw new CellError(
        `A spreadsheet has rounded the date to "${cell}". Format the column as text or as a date.`,
      );
    const days = [...new Set(orders.flatMap((order) => calendar.get(cell)?.[order] ?? []))];
    if (!days[0])
      throw new CellError(`"${cell.slice(0, 40)}" is not a date. Write it as YYYY-MM-DD or as Unix seconds.`);
    if (days.length > 1)
      throw new Ambiguity(
        `The day and month of "${cell}" are ambiguous: it could be ${days.join(" or ")}. Say which comes first with --date-order dmy or --date-order mdy.`,
      );
    if (!given && !fitting.length && calendar.get(cell)?.dmy !== calendar.get(cell)?.mdy)
      throw new Ambiguity(
        `Some dates have the day first and others the month, such as "${cell}". Write them all one way.`,
      );
    return days[0];
  }

  return (cell: string) => {
    const day = read(cell);
    if (day < "2000" || day > "2100")
      throw new CellError(`"${cell}" means ${day}, which is not between 2000 and 2100.`);
    return day;
  };
}
