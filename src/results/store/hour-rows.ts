import { HOUR_MS } from "../../base/time.ts";
import { arrivalOf, type StoredEvent } from "./events.ts";
import { type HourRow, inKeyOrder } from "./sums.ts";
import { firstSelections } from "./tally.ts";

/** Adds up visitors by the hour, in which bursts are looked for. */
export function hourSums() {
  const rows = new Map<string, HourRow>();
  return {
    /** Takes all of one visitor's events. */
    add(events: StoredEvent[], sign: 1 | -1) {
      for (const first of firstSelections(events).values()) {
        // It was stored before there were such rows.
        if (first.lag === undefined) continue;
        const { dataset, agent, day, choice, split } = first;
        const hour = Math.floor(first.ts / HOUR_MS);
        const arrived = Math.floor(arrivalOf(first) / HOUR_MS);
        const key = `${dataset} ${agent} ${day} ${hour} ${arrived} ${choice} ${split}`;
        const row = rows.get(key);
        if (row) row.visitors += sign;
        else rows.set(key, { dataset, agent, day, hour, arrived, choice, split, visitors: sign });
      }
    },
    changes: () => inKeyOrder(rows).filter(({ visitors }) => visitors),
  };
}
