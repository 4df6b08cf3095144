import { formatLift } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import type { Interval } from "../compare.ts";
import type { Finding } from "../design/stopping-rule.ts";
import type { HealthWarning } from "../health/warning.ts";
import type { Trial } from "../trial.ts";
import type { Course } from "./course.ts";
import { expectedLift } from "./expected-lift.ts";
import { findHarms, type Harm } from "./guardrails.ts";
import { clearlyBeats, type Replay } from "./replay.ts";
import {
  describeHarms,
  describeLead,
  describeSameness,
  hasLostLead,
  listOf,
  lookToQuote,
  rangeOf,
} from "./sentences.ts";
import { describeWait } from "./undecided.ts";

export interface Verdict {
  outcome: "winner" | "loser" | "no-difference" | "unknown" | "untrusted";
  sentence: string;
  /** The variation to ship: the winner, or the control if all others lose. */
  choice?: string;
  /** Over all variations: with a plan at most, and else roughly. */
  visitorsNeeded?: number;
  /** While it is too early, the first day that can have a verdict. */
  notBefore?: string;
  /** The day at whose end the outcome was first found. */
  reachedOn?: string;
  /** A winner's lift, shrunk to what it is likely to be once shipped. */
  expectedLift?: number;
  /** Later visitors have taken away the whole lead that the outcome rests on. */
  isInDoubt?: boolean;
  /** With `no-difference`: every lift outside this is ruled out. */
  liftWithin?: Interval;
  /** Variations that have lost and still get visitors. */
  losing?: string[];
  harms?: Harm[];
}

const having = ({ courses }: Replay, finding: Finding) =>
  courses.filter(({ settled }) => settled?.finding === finding);

const NO_LONGER = "but the visitors since have undone that. Test it again before you act on it.";

function winner(trial: Trial, goal: Goal, replay: Replay, course: Course, harms: Harm[]): Verdict {
  const name = trial.nameOf(course.code);
  const own = harms.filter(({ choice }) => choice === course.code);
  const lead = describeLead(trial, goal, course);
  if (hasLostLead(course, goal)) {
    const harmed = own.length ? ` It ${describeHarms(trial, own)}.` : "";
    return {
      outcome: "winner",
      choice: course.code,
      isInDoubt: true,
      sentence: `${name} had won, ${NO_LONGER}${harmed} It ${lead}`,
    };
  }
  const opening = own.length
    ? `wins on this goal, but it ${describeHarms(trial, own)}. It`
    : "is a winner: it";
  // Visitors since the verdict are free of its luck, so they always count toward what to expect.
  const expected = course.standing && expectedLift(course.standing.found);
  const others = having(replay, "better")
    .filter((other) => other !== course && !clearlyBeats(goal, replay.last, course, other))
    .map(({ code }) => trial.nameOf(code));
  const sentences = [
    `${name} ${opening} ${lead}`,
    ...(expected === undefined ? [] : [`Expect about ${formatLift(expected)} once it is shipped.`]),
    ...(others.length ? [`${listOf(others)} also won, and may be as good.`] : []),
  ];
  return { outcome: "winner", choice: course.code, expectedLift: expected, sentence: sentences.join(" ") };
}

function loser(trial: Trial, goal: Goal, replay: Replay): Verdict {
  const losers = having(replay, "worse");
  const leads = losers.map(
    (course) =>
      `${losers.length > 1 ? trial.nameOf(course.code) : "it"} ${describeLead(trial, goal, course)}`,
  );
  const subject = losers.length > 1 ? "Every variation" : trial.nameOf((losers[0] as Course).code);
  const isInDoubt = losers.some((course) => hasLostLead(course, goal)) || undefined;
  const opening = isInDoubt
    ? `${subject} had lost, ${NO_LONGER} It was a loser because`
    : `${subject} is a loser:`;
  return { outcome: "loser", choice: trial.control, isInDoubt, sentence: `${opening} ${leads.join(" ")}` };
}

function noDifference(trial: Trial, goal: Goal, replay: Replay): Verdict {
  const same = having(replay, "same");
  const ranges = same.map((course) => rangeOf(lookToQuote(course, goal)));
  const ends = ranges.flatMap((range) => range ?? []);
  return {
    outcome: "no-difference",
    liftWithin: ranges.includes(null) ? undefined : [Math.min(...ends), Math.max(...ends)],
    sentence: same.map((course) => describeSameness(trial, goal, course)).join(" "),
  };
}

function outcomeOf(trial: Trial, goal: Goal, replay: Replay, harms: Harm[]): Verdict {
  const { conclusion, courses } = replay;
  if (conclusion?.winner) return winner(trial, goal, replay, conclusion.winner, harms);
  if (conclusion) return (conclusion.outcome === "loser" ? loser : noDifference)(trial, goal, replay);
  const open = courses.filter(({ code, settled }) => !settled && !trial.withdrawn.includes(code));
  const wait = describeWait(trial, goal, replay, open);
  const decided = having(replay, "same").map((course) => describeSameness(trial, goal, course));
  return { outcome: "unknown", ...wait, sentence: [wait.sentence, ...decided].join(" ") };
}

export function judge(trial: Trial, goal: Goal, replay: Replay, health: HealthWarning[]): Verdict {
  const fault = health.find(({ blocking }) => blocking);
  if (fault) return { outcome: "untrusted", sentence: `No verdict can be trusted, because ${fault.reason}.` };

  const harms = findHarms(trial, replay, health);
  const verdict = outcomeOf(trial, goal, replay, harms);
  const isShown = (code: string) => !trial.withdrawn.includes(code);
  const losers =
    verdict.outcome === "loser" ? [] : having(replay, "worse").filter(({ code }) => isShown(code));
  const lossSentences = losers.map((course) => {
    const advice = trial.endedOn || verdict.outcome !== "unknown" ? "lost. It" : "is losing: take it out. It";
    return `${trial.nameOf(course.code)} ${advice} ${describeLead(trial, goal, course)}`;
  });
  const harmSentences = replay.courses.flatMap(({ code }) => {
    const certain = harms.filter(({ choice, isCertain }) => choice === code && isCertain);
    const isToBeTold = certain.length && isShown(code) && code !== verdict.choice;
    return isToBeTold ? [`${trial.nameOf(code)} ${describeHarms(trial, certain)}.`] : [];
  });
  const caveats = health
    .filter((warning) => warning.reason && (warning.goal === goal.code || warning.check === "burst"))
    .map(({ reason }) => `Beware: ${reason}.`);
  // While a test runs, what can be done today comes first.
  const main =
    verdict.outcome === "unknown"
      ? [...lossSentences, verdict.sentence]
      : [verdict.sentence, ...lossSentences];
  return {
    ...verdict,
    sentence: [...main, ...harmSentences, ...caveats].join(" "),
    reachedOn: replay.conclusion?.day,
    losing: losers.length ? losers.map(({ code }) => code) : undefined,
    harms: harms.length ? harms : undefined,
  };
}
