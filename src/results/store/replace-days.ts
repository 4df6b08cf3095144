import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { DAY_MS } from "../../base/time.ts";
import { adding, columnsOf, type Database, quoted } from "./database.ts";
import { type DailyRow, DailySums } from "./sums.ts";

const ROWS_PER_STEP = 2000;

function* inSteps(rows: Iterable<DailyRow>, dataset: string) {
  let sums = new DailySums();
  let count = 0;
  for (const row of rows) {
    sums.add([{ ...row, dataset }]);
    if (++count % ROWS_PER_STEP) continue;
    yield sums.rows;
    sums = new DailySums();
  }
  yield sums.rows;
}

/** The rows go to a table of their own a few at a time, which bounds memory and locks, and then all move at once. */
export async function replaceDays(database: Database, dataset: string, rows: Iterable<DailyRow>) {
  // It starts with the time, so that what a killed import left can be told from one that is under way.
  const stage = `${Date.now()} ${randomUUID()}`;
  try {
    for (const step of inSteps(rows, stage))
      await database.transact((db) => database.insert(db, "staged", step, adding("staged")));
    await database.transact(async (db) => {
      await database.lock(db, `import ${dataset}`);
      const others = sql.raw(quoted(columnsOf("daily").slice(1)));
      await sql`delete from daily where dataset = ${dataset}
        and (agent, day) in (select agent, day from staged where dataset = ${stage})`.execute(db);
      await sql`insert into daily (dataset, ${others})
        select ${dataset}, ${others} from staged where dataset = ${stage}`.execute(db);
    });
    // Events that have waited for the lock go first.
    await sleep(20);
  } finally {
    const isSpent = sql<boolean>`dataset = ${stage} or dataset < ${String(Date.now() - DAY_MS)}`;
    await database.transact((db) => db.deleteFrom("staged").where(isSpent).execute()).catch(() => {});
  }
}
