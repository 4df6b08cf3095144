/** Every time zone's offset is a multiple of this, so a day never changes within one. */
const QUARTER_HOUR_MS = 900_000;

const MAX_REMEMBERED = 10_000;

/** Returns a function that gives a time's `YYYY-MM-DD` in a time zone. Intl is slow, so it remembers. */
export function dayFormatter(timeZone: string): (time: number) => string {
  // Swedish writes dates as ISO 8601 does.
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short" });
  const days = new Map<number, string>();
  return (time) => {
    const slot = Math.floor(time / QUARTER_HOUR_MS);
    if (days.size > MAX_REMEMBERED) days.clear();
    const day = days.get(slot) ?? format.format(time);
    days.set(slot, day);
    return day;
  };
}

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

export const addDays = (day: string, days: number) =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / DAY_MS;

/** Whether this is a real date as `YYYY-MM-DD`. */
export const isDay = (text: string) =>
  /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
