import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { adding, type Database, type Db, pagesOf } from "./database.ts";
import { fromRow } from "./event-rows.ts";
import type { StoredEvent } from "./events.ts";
import { type DailyKey, type DailyRow, headcount, type Sums } from "./sums.ts";
import { COLUMNS, TALLIED } from "./tables.ts";
import { tallyChanges } from "./tally-changes.ts";

// A float has 16 digits. Beside the square of an order number that was sent as a value, the squares of real orders
// are rounded away, and taking the large one out again does not bring them back. Such sums are made anew from events.

const NOTE = "imprecise ";
/** The square of a million. Taking this out leaves an error under 0.001. */
const LARGE_SQUARES = 1e12;
/** The share of a sum that rounding may have changed, after many additions. */
const ROUNDING = 1e-13;

type Cell = Pick<DailyKey, "dataset" | "agent" | "day" | "metric">;

const cellOf = ({ dataset, agent, day, metric }: Cell) => [dataset, agent, day, metric].join();

/** Notes the sums that these changes leave imprecise, in the same transaction, so that a crash cannot hide them. */
export async function noteImprecise(database: Database, db: Db, changes: DailyRow[]) {
  const notes = changes
    .filter(({ valueSquares }) => valueSquares <= -LARGE_SQUARES)
    .map(({ dataset, agent, day, metric, valueSquares }) => ({
      key: NOTE + randomUUID(),
      value: JSON.stringify({ dataset, agent, day, metric, noise: -valueSquares * ROUNDING }),
      expires: Number.MAX_SAFE_INTEGER,
    }));
  await database.insert(db, "notes", notes);
}

/** The sums of the visitors who still have events on the days in question. */
async function tallyAgain(db: Db, cells: Cell[]) {
  const changes = tallyChanges();
  let events: StoredEvent[] = [];
  const isInQuestion = (event: StoredEvent) =>
    event.kind === "selection" && cells.some(({ agent, day }) => agent === event.agent && day === event.day);
  const endVisitor = () => {
    if (events.some(isInQuestion)) changes.replace([], events);
    events = [];
  };
  for await (const rows of pagesOf(db, "events")) {
    for (const row of rows) {
      if (events[0]?.vid !== row.vid || events[0].dataset !== row.dataset) endVisitor();
      events.push(fromRow(row));
    }
  }
  endVisitor();
  return changes.rows();
}

/** What a row's squares should be, given the part of it that events still account for. */
function rightSquares(stored: DailyRow, known: Sums, noise: number) {
  if (stored.count === known.count) return known.valueSquares;
  const rest = stored.valueSquares - known.valueSquares;
  if (rest > 100 * noise) return stored.valueSquares;
  // The other visitors' events are gone. Their total is known, and their spread is taken to be that of the rest.
  const spread = known.value ? (known.valueSquares * known.visitors) / known.value ** 2 : 1;
  const others = Math.max(1, stored.visitors - known.visitors);
  return known.valueSquares + (Math.max(1, spread) * (stored.value - known.value) ** 2) / others;
}

/** Reads one state of the database, and gives what to add to it. Events that arrive meanwhile only add as well. */
async function findCorrections(db: Db) {
  const notes = await db.selectFrom("notes").selectAll().where("key", "like", `${NOTE}%`).execute();
  const noted: (Cell & { noise: number })[] = notes.map(({ value }) => JSON.parse(value));
  const cells = [
    ...new Map(noted.sort((a, b) => a.noise - b.noise).map((cell) => [cellOf(cell), cell])).values(),
  ];
  const tallied = cells.length ? await tallyAgain(db, cells) : undefined;
  const corrections = [];
  for (const table of tallied ? TALLIED : []) {
    const keyOf = (row: DailyRow) => COLUMNS[table].key.map((column) => Reflect.get(row, column)).join(" ");
    const known = new Map(tallied?.[table].map((row) => [keyOf(row), row]));
    for (const { dataset, agent, day, metric, noise } of cells) {
      const where = sql`dataset = ${dataset} and agent = ${agent} and day = ${day} and metric = ${metric}`;
      for await (const stored of pagesOf(db, table, where)) {
        const rows = stored.map((row) => ({
          ...row,
          ...headcount(0),
          valueSquares: rightSquares(row, known.get(keyOf(row)) ?? headcount(0), noise) - row.valueSquares,
        }));
        corrections.push({ table, rows });
      }
    }
  }
  return { keys: notes.map(({ key }) => key), corrections };
}

export async function restorePrecision(database: Database): Promise<void> {
  const { keys, corrections } = await database.snapshot(findCorrections);
  if (!keys.length) return;
  const isDone = await database.transact(async (db) => {
    await database.lockAllVisitors(db);
    const left = await db.selectFrom("notes").select("key").where("key", "in", keys).execute();
    // Another recount has made some of the same corrections since.
    if (left.length < keys.length) return false;
    await db.deleteFrom("notes").where("key", "in", keys).execute();
    for (const { table, rows } of corrections) await database.insert(db, table, rows, adding(table));
    return true;
  });
  if (!isDone) await restorePrecision(database);
}
