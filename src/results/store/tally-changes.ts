import { countErrors, type SignedError } from "./count-errors.ts";
import { adding, type Database, type Db } from "./database.ts";
import type { StoredEvent } from "./events.ts";
import { withoutExcluded } from "./exclusions.ts";
import { hourSums } from "./hour-rows.ts";
import { lateRows } from "./late-rows.ts";
import { DailySums, type LateRow, type SegmentRow, type Sums } from "./sums.ts";
import { SUMS, TALLIED } from "./tables.ts";
import { inSegments, tally } from "./tally.ts";

const isChange = (row: Sums) => SUMS.some((sum) => row[sum] !== 0);

/** What to add to the aggregates: each visitor's tally as it is now, less their tally as it was. */
export function tallyChanges() {
  const daily = new DailySums();
  const segments = new DailySums<SegmentRow>();
  const late = new DailySums<LateRow>();
  const hours = hourSums();
  const errors: SignedError[] = [];

  function add(stored: StoredEvent[], sign: 1 | -1) {
    const events = withoutExcluded(stored);
    const rows = tally(events);
    daily.add(rows, sign);
    segments.add(inSegments(rows, events), sign);
    late.add(lateRows(events), sign);
    hours.add(events, sign);
    for (const event of events) if (event.kind === "error") errors.push([event, sign]);
  }

  const rows = () => ({
    daily: daily.rows.filter(isChange),
    segments: segments.rows.filter(isChange),
    late: late.rows.filter(isChange),
  });

  return {
    /** Takes all of one visitor's events, before and after. */
    replace(before: StoredEvent[], after: StoredEvent[]) {
      if (before.length) add(before, -1);
      add(after, 1);
    },
    rows,
    /** Returns the rows that it added. */
    async save(database: Database, db: Db) {
      const changes = rows();
      for (const table of TALLIED) await database.insert(db, table, changes[table], adding(table));
      await database.insert(db, "hours", hours.changes(), adding("hours"));
      await countErrors(database, db, errors);
      return changes;
    },
  };
}
