import { DAY_MS, isDay, MINUTE_MS } from "../../base/time.ts";
import { UserError } from "../../base/user-error.ts";

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d?\d):(\d\d)(?::(\d\d)(\.\d{1,3})?)?\s*(Z|[+-]\d\d:?\d\d)?)?$/i;

/** A time as a clock in that zone shows it: "2026-03-18 14:05:00". */
export const formatInZone = (time: number, timeZone: string) =>
  new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" }).format(time);

/** When a clock in the zone shows what one in UTC shows at `shown`. When clocks go back, there are two such times. */
function momentsOf(shown: number, timeZone: string): number[] {
  const offsetAt = (time: number) =>
    Date.parse(`${formatInZone(time, timeZone).replace(" ", "T")}Z`) - Math.floor(time / 1000) * 1000;
  const candidates = [shown - DAY_MS, shown + DAY_MS].map((near) => shown - offsetAt(near));
  const exact = candidates.filter((time) => time + offsetAt(time) === shown);
  return exact.length ? exact : candidates;
}

/** The first millisecond of a written day, minute or second, or for `thru` its last. */
export function readTime(name: "from" | "thru", text: string, timeZone: string): number {
  const [, day = "", hour, minute = "00", second, fraction, zone] = TIME.exec(text.trim()) ?? [];
  const clock = `${(hour ?? "0").padStart(2, "0")}:${minute}:${second ?? "00"}${fraction ?? ""}`;
  const start = Date.parse(`${day}T${clock}${zone?.toUpperCase() ?? "Z"}`);
  if (!isDay(day) || Number.isNaN(start))
    throw new UserError(`"${name}" must be a time such as 2026-03-18 14:05, or a day such as 2026-03-18.`);
  const [, length] = (
    [
      [fraction, 1],
      [second, 1000],
      [hour, MINUTE_MS],
    ] as const
  ).find(([part]) => part) ?? [day, DAY_MS];
  const time = name === "from" ? start : start + length - 1;
  if (zone) return time;
  return (name === "from" ? Math.min : Math.max)(...momentsOf(time, timeZone));
}
