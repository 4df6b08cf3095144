import type { TestPlan } from "../../../project/schema/agent.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { bestOf } from "../best.ts";
import { directionOf, guardedError } from "../compare.ts";
import type { Reading } from "../design/stopping-rule.ts";
import type { Trial } from "../trial.ts";
import { Course } from "./course.ts";
import { type Day, daysOf } from "./days.ts";
import { plansOf } from "./plans.ts";

// A verdict is kept nowhere. Each report takes the test's looks again, day by day, and so finds the same one.

export interface Conclusion {
  outcome: "winner" | "loser" | "no-difference";
  /** The day at whose end it was first found. */
  day: string;
  winner?: Course;
}

export interface Replay {
  /** The variations that have a weight or visitors. */
  courses: Course[];
  last: Day;
  conclusion?: Conclusion;
  plan?: TestPlan;
  /** The days on which the plan was changed, after the first possible verdict. */
  planChanges: string[];
  /** By day, then by variation. */
  readings: Map<string, Map<string, Reading>>;
}

/** Whether one variation is ahead of another beyond doubt, among the visitors who could have had either. */
export function clearlyBeats(goal: Goal, { compared }: Day, one: Course, other: Course): boolean {
  const duel = compared.estimate(goal.code, other.code, one.code);
  const lead = duel ? (directionOf(goal) * (duel.variation - duel.control)) / guardedError(duel) : 0;
  return lead > (one.standing?.reading.alwaysValid ?? Infinity);
}

function chooseWinner(goal: Goal, day: Day, winners: Course[], earlier?: Course): Course {
  const direction = directionOf(goal);
  const courseOf = (code?: string) => winners.find((course) => course.code === code) as Course;
  const liftOf = (code: string) => {
    const { control, variation } = (courseOf(code).standing as NonNullable<Course["standing"]>).found;
    return (variation - control) / Math.abs(control);
  };
  const best = courseOf(
    bestOf(
      winners.map(({ code }) => code),
      day.compared,
      goal.code,
      direction,
      liftOf,
    ),
  );
  if (!earlier || !winners.includes(earlier) || best === earlier) return best;
  // A winner gives way only to one that has clearly beaten it.
  return clearlyBeats(goal, day, best, earlier) ? best : earlier;
}

function conclude(
  trial: Trial,
  goal: Goal,
  day: Day,
  courses: Course[],
  earlier?: Conclusion,
): Conclusion | undefined {
  const since = (outcome: Conclusion["outcome"], winner?: Course) =>
    earlier?.outcome === outcome && earlier.winner === winner ? earlier : { outcome, day: day.day, winner };
  const winners = courses.filter(({ settled }) => settled?.finding === "better");
  if (winners.length) return since("winner", chooseWinner(goal, day, winners, earlier?.winner));

  // A withdrawn variation holds up no verdict from the day on which it was withdrawn.
  const isAwaited = (course: Course) =>
    trial.withdrawn.includes(course.code)
      ? course.isShown && day.day < trial.today
      : day.timed.visitors(course.code) > 0 || day.day === trial.now.day;
  const judged = courses.filter((course) => course.settled || isAwaited(course));
  const running = judged.filter(({ code }) => !trial.withdrawn.includes(code));
  if (!running.length || judged.some(({ settled }) => !settled)) return undefined;
  return since(judged.every(({ settled }) => settled?.finding === "worse") ? "loser" : "no-difference");
}

export function replay(trial: Trial, goal: Goal): Replay {
  const { agent, all } = trial;
  const courses = agent.choices
    .slice(1)
    .filter(({ code, weight }) => weight > 0 || all.visitors(code))
    .map(({ code }) => new Course(trial, goal, code));
  const periods = plansOf(trial).filter(({ from }) => from <= trial.now.day);
  const readings: Replay["readings"] = new Map();
  let [period] = periods;
  let last: Day | undefined;
  let conclusion: Conclusion | undefined;

  for (const day of daysOf(trial, goal)) {
    const inForce = periods.findLast(({ from }) => from <= day.day);
    if (inForce !== period) for (const course of courses) course.reopen();
    period = inForce;
    const plan = period?.plan && {
      lift: period.plan.lift,
      progress: day.visitors / period.plan.visitors,
      wasChanged: period !== periods[0],
    };
    const variations = Math.max(1, courses.filter(({ code }) => day.timed.visitors(code)).length);
    for (const course of courses) course.look(day, variations, plan);
    readings.set(
      day.day,
      new Map(courses.flatMap(({ code, standing }) => (standing ? [[code, standing.reading]] : []))),
    );
    conclusion = conclude(trial, goal, day, courses, conclusion);
    last = day;
  }
  const planChanges = periods.slice(1).map(({ from }) => from);
  return { courses, last: last as Day, conclusion, plan: period?.plan, planChanges, readings };
}
