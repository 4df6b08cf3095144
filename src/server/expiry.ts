import { counted } from "../base/format.ts";
import { DAY_MS } from "../base/time.ts";
import type { Store } from "../results/store/store.ts";
import type { Log } from "./monitoring/log.ts";

const NOTE = "expiry clock";
/** A round is a day, so after a real pause the clock gains a day in each. */
const MAX_STEP_MS = 2 * DAY_MS;
/** A weekend without a server is not worth a warning. */
const TOLERATED_LAG_MS = 7 * DAY_MS;

async function lastKnownTime(store: Store, now: number) {
  const noted = await store.getNote(NOTE);
  if (noted) return Number(noted);
  const day = await store.lastDayInUse(new Date(now - DAY_MS).toISOString().slice(0, 10));
  return day ? Date.parse(day) : now;
}

/**
 * The time from which the age of events is reckoned in this round. Deleting cannot be undone, and a clock that has
 * jumped looks just like a long pause, so this time follows the clock by at most two days a round.
 */
export async function advanceExpiryClock(store: Store, log: Log): Promise<number> {
  const now = Date.now();
  const known = await lastKnownTime(store, now);
  const time = Math.min(now, known + MAX_STEP_MS);
  await store.setNote(NOTE, String(Math.max(known, time)));
  if (now - time > TOLERATED_LAG_MS)
    log.warn(
      {},
      `The clock is ${counted(Math.round((now - known) / DAY_MS), "day")} ahead of the last deletion of old events. Check that it is right. Deletion catches up by one day a day.`,
    );
  return time;
}
