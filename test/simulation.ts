// Seeded, simulated visitors, judged by the code that reports use.
import { addDays } from "../src/base/time.ts";
import { assess } from "../src/results/stats/assess.ts";
import { Counts } from "../src/results/stats/counts.ts";
import { toMoves } from "../src/results/stats/evidence.ts";
import { learnWeights } from "../src/results/stats/learn.ts";
import { SplitHistory } from "../src/results/stats/splits.ts";
import { StateHistory } from "../src/results/stats/states.ts";
import { toTrial } from "../src/results/stats/trial.ts";
import { addTo, headcount } from "../src/results/store/sums.ts";
import { normal, seeded } from "./random.ts";

export const ONE = () => 1;
/** Log-normal: the median order is 40, and one in a hundred is over 1,300. */
export const SKEWED = (random) => 40 * Math.exp(1.5 * normal(random));

const DAYS = Array.from({ length: 400 }, (_, index) => addDays("2026-03-02", index));

class Tally {
  rows = new Map();
  late = { day: new Map(), reached: new Map() };

  static rowIn(rows, key, metric) {
    const name = `${key.choice} ${key.split} ${key.day} ${metric}`;
    if (!rows.has(name))
      rows.set(name, { policy: "r", split: "", ...key, metric, ...headcount(0), delays: 0, delaySquares: 0 });
    return rows.get(name);
  }

  /** `delayOf` gives the days that a buyer takes, or nothing if their goal is not to be counted. */
  visit(random, key, visitors, rate, worth, delayOf = () => 0) {
    addTo(Tally.rowIn(this.rows, key, "@visitors"), headcount(visitors));
    const goals = Tally.rowIn(this.rows, key, "g");
    // Jumps from one buyer to the next.
    const gap = () => Math.ceil(Math.log(random()) / Math.log(1 - rate));
    for (let visitor = gap(); visitor <= visitors; visitor += gap()) {
      const [value, delay] = [worth(random), delayOf()];
      if (delay === undefined) continue;
      const sums = { ...headcount(1), value, valueSquares: value ** 2 };
      addTo(goals, sums);
      if (!delay) continue;
      addTo(Tally.rowIn(this.late.day, key, "g"), sums);
      const arrival = addTo(
        Tally.rowIn(this.late.reached, { ...key, day: addDays(key.day, delay) }, "g"),
        sums,
      );
      arrival.delays += delay;
      arrival.delaySquares += delay ** 2;
    }
  }

  get counts() {
    return new Counts([...this.rows.values()]);
  }
}

/** One test, as a function that gives its assessment at the end of any of its days, counted from 1. */
export function simulateTest(random, options) {
  const { days = 30, daily = 1000, rate = () => 0.05, lift = 0, worth = ONE, shareOfB = () => 0.5 } = options;
  const { plan, windowDays, meanDelays } = options;
  const tally = new Tally();
  for (let index = 0; index < days; index++) {
    const share = shareOfB(index);
    const inB = Math.round(daily * share + normal(random) * Math.sqrt(daily * share * (1 - share)));
    const key = {
      day: DAYS[index],
      split: `A:${Math.round(1e4 * (1 - share))},B:${Math.round(1e4 * share)}`,
    };
    const delayOf = (side) => () => {
      if (!meanDelays) return 0;
      const taken = -meanDelays[side] * Math.log(random());
      return taken > windowDays ? undefined : Math.floor(random() + taken);
    };
    tally.visit(random, { ...key, choice: "A" }, daily - inB, rate(index), worth, delayOf(0));
    tally.visit(random, { ...key, choice: "B" }, inB, rate(index) * (1 + lift), worth, delayOf(1));
  }
  const project = { settings: { goals: [{ code: "g", windowDays }] } };
  const agent = { code: "a", plan, choices: ["A", "B"].map((code) => ({ code, weight: 1 })) };
  const moves = toMoves([...tally.late.day.values()], [...tally.late.reached.values()]);
  const evidence = {
    moves,
    errors: [],
    busiestHours: [],
    history: new SplitHistory(),
    states: new StateHistory(),
    today: DAYS.at(-1),
  };
  return (day = days) => {
    const thru = DAYS[day - 1];
    const all = tally.counts.where((row) => row.day <= thru);
    return assess(toTrial(project, agent, { ...evidence, all }, { dataset: "production", thru }));
  };
}

/** The shares of tests that have each outcome on their last day. A winner or a loser of any earlier day stays. */
export function simulateTests({ tests, ...options }) {
  const random = seeded(2024);
  const ends = { winner: 0, loser: 0, "no-difference": 0, unknown: 0, untrusted: 0 };
  for (let test = 0; test < tests; test++) ends[simulateTest(random, options)().verdict.outcome]++;
  return Object.fromEntries(Object.entries(ends).map(([key, count]) => [key, count / tests]));
}

/** The conversions that an adaptive agent is expected to lose, as a share of those that an even split loses. */
export function simulateRegret({ tests, rates, days = 30, daily = 1000, holdback = 0.2 }) {
  const random = seeded(7);
  const choices = rates.map((_, index) => ({ code: "ABCD"[index], weight: 1 }));
  const best = Math.max(...rates);
  let lost = 0;
  for (let test = 0; test < tests; test++) {
    const tally = new Tally();
    for (let day = 0; day < days; day++) {
      const learned = learnWeights({ choices }, tally.counts, "g")[""];
      const total = learned && Object.values(learned).reduce((sum, weight) => sum + weight);
      choices.forEach(({ code }, index) => {
        const even = 1 / rates.length;
        const visitors = Math.round(
          daily * (holdback * even + (1 - holdback) * (learned ? learned[code] / total : even)),
        );
        tally.visit(random, { choice: code }, visitors, rates[index], ONE);
        lost += visitors * (best - rates[index]);
      });
    }
  }
  return lost / (tests * days * daily * (best - rates.reduce((sum, rate) => sum + rate) / rates.length));
}
