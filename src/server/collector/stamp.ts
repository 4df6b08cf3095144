import { DAY_MS, dayFormatter } from "../../base/time.ts";
import type { Settings } from "../../project/schema/settings.ts";
import { CLOCK_TOLERANCE_MS, type EventBase } from "../../results/store/events.ts";
import type { Envelope } from "./envelope.ts";
import { type Fields, readId, readTime } from "./fields.ts";
import { Refusal } from "./rejection.ts";

/** A time in seconds, read as milliseconds, falls in 1970. */
const EARLIEST = Date.UTC(2000, 0, 1);

/** Makes the reader of what every kind of event has: whose it is, its id, and its time by our clock. */
export function stampReader({ timezone, retentionDays }: Pick<Settings, "timezone" | "retentionDays">) {
  const dayOf = dayFormatter(timezone);

  return (event: Fields, { dataset, vid, clockOffset }: Envelope, now: number): EventBase => {
    const id = readId(event.id, "id");
    const corrected = readTime(event.ts, "ts") + clockOffset;
    const ts = Math.round(Math.min(corrected, now + CLOCK_TOLERANCE_MS));
    if (ts < EARLIEST)
      throw new Refusal("malformed", '"ts" is before the year 2000; it must be in milliseconds');
    // If this is a repeat, the first copy may have been deleted by now, and it would be counted twice.
    if (ts < now - retentionDays * DAY_MS)
      throw new Refusal(
        "out-of-range",
        `the event is older than the ${retentionDays} days that events are kept`,
      );
    return { dataset, vid, id, ts, day: dayOf(ts) };
  };
}
