import { addDays, daysBetween } from "../../../base/time.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { directionOf, type Interval } from "../compare.ts";
import { areUneven, type Delays, delaysIn, slackOf } from "../delays.ts";
import { MIN_DAYS } from "../design/always-valid.ts";
import { type Finding, type Look, levelOf, type Reading, StoppingRule } from "../design/stopping-rule.ts";
import { isSound } from "../health/health.ts";
import { closedThru, type Trial } from "../trial.ts";
import type { Estimate } from "../welch.ts";
import type { Day } from "./days.ts";
import { hasEnoughIn } from "./enough-data.ts";

/** A few visitors long before or after the rest, such as the team's own, do not make a week. */
const STRAY_SHARE = 0.01;
/** The rest of a day seldom moves a score by more than this many of its standard deviations… */
const CAUTION_DEVIATIONS = 3;
/** …and in a test that is over a week old, seldom by more than this. */
const MAX_CAUTION = 1;

/** A variation against the control at one look. */
export interface Standing {
  day: string;
  found: Estimate;
  reading: Reading;
}

interface Arrival {
  day: string;
  visitors: number;
}

/** The day on which more than so many visitors have come. */
function dayPast(count: number, arrivals: Arrival[]): string | undefined {
  let sum = 0;
  for (const { day, visitors } of arrivals) {
    sum += visitors;
    if (sum > count) return day;
  }
  return undefined;
}

/** One variation's looks, from the first day on. What a look has found stays, unless a later one finds a winner or a loser. */
export class Course {
  readonly code: string;
  /** The latest look. */
  standing?: Standing;
  settled?: Standing & { finding: Finding };
  /** Its plan is full, and later visitors change nothing. */
  isOver = false;
  /** The first day on which a verdict can be shown, while that is still to come. */
  notBefore?: string;
  /** How long its visitors have been coming. */
  days = 1;
  /** Whether it got visitors on the latest day that had any. */
  isShown = false;

  /** The part of the agent's visitors who could have had either this variation or the control. Only they fill its plan. */
  share = 1;

  readonly #trial: Trial;
  readonly #goal: Goal;
  readonly #rule: StoppingRule;
  readonly #arrivals: Arrival[] = [];

  constructor(trial: Trial, goal: Goal, code: string) {
    this.code = code;
    this.#trial = trial;
    this.#goal = goal;
    this.#rule = new StoppingRule(directionOf(goal));
  }

  /** A new plan may ask for more than the old one, but cannot take back a winner or a loser. */
  reopen() {
    this.isOver = false;
    if (this.settled?.finding === "same") this.settled = undefined;
  }

  #noteArrivals(day: Day) {
    const visitors = day.arrivals.visitors(this.code);
    if (day.arrivals.visitors()) this.isShown = visitors > 0;
    if (visitors || this.#arrivals.length) this.#arrivals.push({ day: day.day, visitors });

    const strays = STRAY_SHARE * day.timed.visitors(this.code);
    const first = dayPast(strays, this.#arrivals);
    const last = dayPast(strays, this.#arrivals.toReversed());
    if (!first || !last) return;
    const lastCompared = [last, closedThru(this.#goal, day)].sort()[0] as string;
    this.days = Math.max(1, daysBetween(first, lastCompared) + 1);
    const hasWeek = daysBetween(first, [last, day.lastFullDay].sort()[0] as string) + 1 >= MIN_DAYS;
    const wait = Math.max(MIN_DAYS, (this.#goal.windowDays ?? 0) + 1);
    this.notBefore = hasWeek && lastCompared >= first ? undefined : addDays(first, wait);
  }

  #cautionOn(day: Day): number {
    // Visitors whose window has closed have nothing more to come.
    if (!day.isOpen || this.#goal.windowDays) return 0;
    const busiest = Math.max(1, ...this.#arrivals.slice(-2).map(({ visitors }) => visitors));
    return Math.min(MAX_CAUTION, CAUTION_DEVIATIONS * Math.sqrt(busiest / day.timed.visitors(this.code)));
  }

  /** As the rule takes it: how far the gain could fall, and then rise. */
  #slackOf(delays: Delays): Interval {
    const [down, up] = slackOf(
      delays,
      this.#arrivals.map(({ visitors }) => visitors),
    );
    return directionOf(this.#goal) > 0 ? [down, up] : [up, down];
  }

  /** Delays that are longer than a test was old cannot be seen at its verdict. They show once the slower side catches up. */
  #wasOnlyFaster(found: Estimate, delays: Delays): boolean {
    const finding = this.settled?.finding;
    if (!finding || finding === "same" || !areUneven(delays)) return false;
    const gain = (directionOf(this.#goal) * (found.variation - found.control)) / levelOf(found);
    const [down, up] = this.#slackOf(delays);
    return finding === "better" ? down > 0 && gain <= down : up > 0 && -gain <= up;
  }

  look(day: Day, variations: number, plan: Look["plan"]) {
    const trial = this.#trial;
    this.#noteArrivals(day);
    const shared = day.timed.strata.filter((own) => own.visitors(trial.control) && own.visitors(this.code));
    this.share = shared.reduce((sum, own) => sum + own.visitors(), 0) / (day.timed.visitors() || 1);
    const found = day.compared.estimate(this.#goal.code, trial.control, this.code);
    if (!found) return;
    const delays = this.#goal.windowDays
      ? undefined
      : delaysIn(day.timed, this.#goal.code, trial.control, this.code);
    if (delays && this.#wasOnlyFaster(found, delays)) {
      this.settled = undefined;
      this.isOver = false;
    }
    const reading = this.#rule.look({
      found,
      days: this.days,
      variations,
      plan: plan && { ...plan, progress: plan.progress * this.share },
      canDecide: !this.notBefore && hasEnoughIn(day.compared, this.#goal.code, trial.control, this.code),
      caution: this.#cautionOn(day),
      slack: delays && this.#slackOf(delays),
    });
    this.standing = { day: day.day, found, reading };

    const { finding } = reading;
    if (!finding || this.isOver) return;
    const isNews = !this.settled || (finding !== "same" && finding !== this.settled.finding);
    if (!isNews && !reading.isLast) return;
    const others = trial.variations.filter((code) => code === this.code || !trial.withdrawn.includes(code));
    if (!isSound({ ...day, trial, inPlay: [trial.control, ...others] }, this.#goal)) return;
    if (isNews) this.settled = { ...this.standing, finding };
    this.isOver = reading.isLast;
  }
}
