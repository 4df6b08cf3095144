import { type DailyRow, METRIC, OVERLAPPING } from "../store/sums.ts";

const keyOf = ({ agent, day, choice, policy }: DailyRow) => `${agent} ${day} ${choice} ${policy}`;

const groupOf = ({ traits }: DailyRow) => traits.split(":")[0] as string;

/** Where a day has only rows by trait, its total is that of the group that covers the most visitors. */
export function impliedTotals() {
  const whole = new Set<string>();
  const sizes = new Map<string, Map<string, number>>();
  return {
    notice(row: DailyRow) {
      if (row.metric !== METRIC.visitors) return;
      const key = keyOf(row);
      if (!row.traits.startsWith(OVERLAPPING)) return void whole.add(key);
      const groups = sizes.get(key) ?? new Map<string, number>();
      sizes.set(key, groups.set(groupOf(row), (groups.get(groupOf(row)) ?? 0) + row.visitors));
    },

    /** Once all rows are noticed. `readAgain` is called only if some day needs a total. */
    *rows(readAgain: () => Iterable<DailyRow>) {
      const largest = new Map<string, string | undefined>();
      for (const [key, groups] of sizes) {
        if (!whole.has(key))
          largest.set(
            key,
            [...groups]
              .sort()
              .sort(([, a], [, b]) => a - b)
              .at(-1)?.[0],
          );
      }
      if (!largest.size) return;
      for (const row of readAgain())
        if (largest.get(keyOf(row)) === groupOf(row)) yield { ...row, traits: "" };
    },
  };
}
