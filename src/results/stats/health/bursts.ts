import { counted, formatNumber } from "../../../base/format.ts";
import { HOUR_MS } from "../../../base/time.ts";
import { formatInZone } from "../../exclusions/read-time.ts";
import type { HourTotal } from "../../store/store.ts";
import type { Trial } from "../trial.ts";
import { isClustered } from "./split.ts";
import type { HealthWarning } from "./warning.ts";

/** With fewer hours than this, nothing says what is usual. */
const MIN_HOURS = 8;
const USUAL_RANK = 15;
const BURST_FACTOR = 5;
const MIN_SURPLUS = 100;
/** In standard errors. Chance gets this far in one hour of millions. */
const LOPSIDED_SCORE = 5.5;
const MIN_LOPSIDED_SURPLUS = 25;
const MAX_WARNINGS = 3;

interface Hour {
  hour: number;
  visitors: number;
  /** The variation that got far more of them than its weight explains, if one did. */
  favoured?: { choice: string; visitors: number };
}

const total = (rows: HourTotal[]) => rows.reduce((sum, { visitors }) => sum + visitors, 0);

function favouredIn({ history }: Trial, rows: HourTotal[]): Hour["favoured"] {
  return rows.find(({ choice, split, visitors }) => {
    const weights = history.weights(split) ?? [];
    const weightSum = weights.reduce((sum, { weight }) => sum + weight, 0);
    const share = (weights.find(({ code }) => code === choice)?.weight ?? Number.NaN) / weightSum;
    const drawn = total(rows.filter((row) => row.split === split));
    const surplus = visitors - drawn * share;
    return surplus >= Math.max(MIN_LOPSIDED_SURPLUS, LOPSIDED_SCORE * Math.sqrt(drawn * share * (1 - share)));
  });
}

function burstsIn(trial: Trial, rows: HourTotal[]): (Hour & { usual?: number })[] {
  const hours = [...new Set(rows.map(({ hour }) => hour))]
    .map((hour) => {
      const own = rows.filter((row) => row.hour === hour);
      return {
        hour,
        visitors: total(own),
        favoured: isClustered(trial) ? undefined : favouredIn(trial, own),
      };
    })
    .sort((a, b) => b.visitors - a.visitors);
  const usual =
    hours.length < MIN_HOURS ? undefined : hours[Math.min(USUAL_RANK, hours.length >> 2)]?.visitors;
  const lopsided = hours.filter(({ favoured }) => favoured);
  // A split that is wrong most of the time is no burst, and has a check of its own.
  const isRare = lopsided.reduce((sum, { visitors }) => sum + visitors, 0) < total(rows) / 3;
  return hours.flatMap((hour) => {
    const isLarge = usual && hour.visitors >= Math.max(BURST_FACTOR * usual, usual + MIN_SURPLUS);
    const favoured = isRare ? hour.favoured : undefined;
    return isLarge || favoured ? { ...hour, favoured, usual: isLarge ? usual : undefined } : [];
  });
}

/** Anyone can send events, and made-up ones tend to come all at once, and to favour one side. */
export function checkBursts(trial: Trial): HealthWarning[] {
  const bursts = new Map(
    trial.busiestHours.flatMap((rows) => burstsIn(trial, rows)).map((burst) => [burst.hour, burst]),
  );
  return [...bursts.values()]
    .sort((a, b) => Number(!a.favoured) - Number(!b.favoured) || b.visitors - a.visitors)
    .slice(0, MAX_WARNINGS)
    .map(({ hour, visitors, favoured, usual }) => {
      const start = formatInZone(hour * HOUR_MS, trial.timezone).slice(0, -":00".length);
      const came = `${counted(visitors, "visitor")} came in the hour from ${start}`;
      const side =
        favoured && `${came}, ${formatNumber(favoured.visitors)} of them in ${trial.nameOf(favoured.choice)}`;
      const message = side
        ? `${side}. Chance does not split visitors like that, so they may be made up. Find them, and exclude them.`
        : `${came}, where a busy hour has ${formatNumber(usual ?? 0)}. If no campaign explains that, they may be bots. Find them, and exclude them.`;
      return {
        check: "burst",
        blocking: false,
        message,
        ...(side && { reason: `${side}, and may be made up` }),
      };
    });
}
