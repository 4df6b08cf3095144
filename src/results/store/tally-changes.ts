import { adding, type Database, type Db } from "./database.ts";
import type { StoredEvent } from "./events.ts";
import { lateRows } from "./late-rows.ts";
import { DailySums, type LateRow, type SegmentRow, type Sums } from "./sums.ts";
import { SUMS } from "./tables.ts";
import { inSegments, tally } from "./tally.ts";

const isChange = (row: Sums) => SUMS.some((sum) => row[sum] !== 0);

/** What to add to the aggregates: each visitor's tally as it is now, less their tally as it was. */
export function tallyChanges() {
  const daily = new DailySums();
  const segments = new DailySums<SegmentRow>();
  const late = new DailySums<LateRow>();

  function add(events: StoredEvent[], sign: 1 | -1) {
    const rows = tally(events);
    daily.add(rows, sign);
    segments.add(inSegments(rows, events), sign);
    late.add(lateRows(events), sign);
  }

  return {
    /** Takes all of one visitor's events, before and after. */
    replace(before: StoredEvent[], after: StoredEvent[]) {
      if (before.length) add(before, -1);
      add(after, 1);
    },
    async save(database: Database, db: Db) {
      await database.insert(db, "daily", daily.rows.filter(isChange), adding("daily"));
      await database.insert(db, "segments", segments.rows.filter(isChange), adding("segments"));
      await database.insert(db, "late", late.rows.filter(isChange), adding("late"));
    },
  };
}
