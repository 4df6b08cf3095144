import { formatLift } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { directionOf, guardedIntervals, type Interval, liftOf } from "../compare.ts";
import type { Finding } from "../design/stopping-rule.ts";
import { goalName, type Trial } from "../trial.ts";
import type { Course, Standing } from "./course.ts";
import type { Harm } from "./guardrails.ts";

/** An interval whose ends are this alike in size is given as one figure. */
const EVEN_ENOUGH = 0.8;

export const sizeOf = (share: number) => formatLift(Math.abs(share)).replace("+", "");

export const listOf = (items: string[]) => new Intl.ListFormat("en").format(items);

export const rangeOf = ({ found, reading }: Standing) => guardedIntervals(found, reading.width).lift;

const between = ([low, high]: Interval) => `between ${formatLift(low)} and ${formatLift(high)}`;

/** Such as " by 12% (between 3% and 21%)", as far as that is known. */
function effectOf(standing: Standing): string {
  const [lift, range] = [liftOf(standing.found), rangeOf(standing)];
  if (lift === null) return "";
  if (!range) return ` by ${sizeOf(lift)}`;
  const ends = range.toSorted((a, b) => Math.abs(a) - Math.abs(b));
  return ` by ${sizeOf(lift)} (between ${ends.map(sizeOf).join(" and ")})`;
}

/** The look whose figures to give: the latest while it bears the finding out, so that they are those of the tables. */
export function lookToQuote({ settled, standing }: Course, goal: Goal): Standing {
  const latest = standing as Standing;
  const gains = guardedIntervals(latest.found, latest.reading.width).difference.map(
    (end) => directionOf(goal) * end,
  );
  const holds: Record<Finding, boolean> = {
    better: Math.min(...gains) > 0,
    worse: Math.max(...gains) < 0,
    same: Math.min(...gains) <= 0 && Math.max(...gains) >= 0,
  };
  return !settled || holds[settled.finding] ? latest : settled;
}

/** Follows a sentence that quotes an earlier look. */
function sinceThen(course: Course, quoted: Standing): string {
  const latest = course.standing as Standing;
  if (quoted === latest) return "";
  const range = rangeOf(latest);
  return ` That was on ${quoted.day}. Over all visitors so far, the lift is ${formatLift(liftOf(latest.found))}${range ? ` (${between(range)})` : ""}.`;
}

/** Whether later visitors have taken away all of a winner's or a loser's lead. */
export function hasLostLead({ settled, standing }: Course, goal: Goal): boolean {
  if (!settled || !standing || settled.finding === "same") return false;
  const gain = directionOf(goal) * (standing.found.variation - standing.found.control);
  return settled.finding === "better" ? gain <= 0 : gain >= 0;
}

/** Such as "beats A by 12% (between 3% and 21%)." */
export function describeLead({ nameOf, control }: Trial, goal: Goal, course: Course): string {
  const quoted = lookToQuote(course, goal);
  const isBetter = course.settled?.finding === "better";
  const lead =
    goal.better === "less"
      ? `${isBetter ? "lowers" : "raises"} ${goalName(goal)}${effectOf(quoted)} against ${nameOf(control)}`
      : `${isBetter ? "beats" : "trails"} ${nameOf(control)}${effectOf(quoted)}`;
  return `${lead}.${sinceThen(course, quoted)}`;
}

/** Says how large a lift is ruled out. */
export function describeSameness({ nameOf, control }: Trial, goal: Goal, course: Course): string {
  const quoted = lookToQuote(course, goal);
  const range = rangeOf(quoted);
  const pair = `between ${nameOf(course.code)} and ${nameOf(control)}`;
  if (!range) return `No difference was found ${pair}, but there are too few goals to rule one out.`;
  const gains = range.map((end) => directionOf(goal) * end);
  const [gain, loss] = [Math.max(...gains), -Math.min(...gains)];
  const sentence =
    Math.min(gain, loss) >= EVEN_ENOUGH * Math.max(gain, loss)
      ? `No difference beyond ±${sizeOf(Math.max(gain, loss))} ${pair}.`
      : `No difference was found ${pair}: a gain of over ${sizeOf(gain)} is ruled out, and so is a loss of over ${sizeOf(loss)}.`;
  return sentence + sinceThen(course, quoted);
}

/** Such as "B's lift is between -3% and +9%." */
export function describeRange({ nameOf }: Trial, { code, standing }: Course): string[] {
  const range = standing?.found.pooledError ? rangeOf(standing) : undefined;
  return range ? [`The lift of ${nameOf(code)} is ${between(range)}.`] : [];
}

/** Such as "harms Purchases (-50.0%) and may harm Sign-ups (-8.1%)". */
export function describeHarms({ goals }: Trial, harms: Harm[]): string {
  const parts = harms.map(({ goal, lift, isCertain }) => {
    const name = goalName(goals.find(({ code }) => code === goal) as Goal);
    return `${isCertain ? "harms" : "may harm"} ${name}${lift === null ? "" : ` (${formatLift(lift)})`}`;
  });
  return listOf(parts);
}
