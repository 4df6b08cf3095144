// Seeded, simulated visitors, judged by the code that reports use.
import { Counts } from "../src/results/stats/counts.ts";
import { learnWeights } from "../src/results/stats/learn.ts";
import { agentResult } from "../src/results/stats/report.ts";
import { SplitHistory } from "../src/results/stats/splits.ts";
import { addTo, headcount } from "../src/results/store/sums.ts";

/** A Lehmer generator: enough for a simulation, and the same everywhere. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

export const ONE = () => 1;
/** Log-normal: the median order is 40, and one in a hundred is over 1,300. */
export const SKEWED = (random) => 40 * Math.exp(1.5 * normal(random));

class Tally {
  rows = new Map();

  visit(random, key, visitors, rate, worth) {
    const row = (metric) => {
      const name = JSON.stringify([key, metric]);
      if (!this.rows.has(name))
        this.rows.set(name, { policy: "r", split: "", traits: "", ...key, metric, ...headcount(0) });
      return this.rows.get(name);
    };
    addTo(row("@visitors"), headcount(visitors));
    const goals = row("g");
    // Jumps from one buyer to the next.
    const gap = () => Math.ceil(Math.log(random()) / Math.log(1 - rate));
    for (let visitor = gap(); visitor <= visitors; visitor += gap()) {
      const value = worth(random);
      addTo(goals, { ...headcount(1), value, valueSquares: value ** 2 });
    }
  }

  get counts() {
    return new Counts([...this.rows.values()]);
  }
}

const PROJECT = { settings: { goals: [{ code: "g" }] } };
const CHOICES = [
  { code: "A", weight: 1 },
  { code: "B", weight: 1 },
];

/** The shares of tests that end in each way, when someone looks daily and stops at the first verdict. */
export function simulateTests({
  tests,
  days = 30,
  daily = 1000,
  rate = () => 0.05,
  lift = 0,
  worth = ONE,
  shareOfB = () => 0.5,
}) {
  const random = seeded(2024);
  const history = new SplitHistory();
  const ends = { verdict: 0, winner: 0, alarm: 0, peeking: 0, oneLook: 0 };
  for (let test = 0; test < tests; test++) {
    const tally = new Tally();
    const seen = {};
    for (let day = 0; day < days; day++) {
      const share = shareOfB(day);
      const inB = Math.round(daily * share + normal(random) * Math.sqrt(daily * share * (1 - share)));
      const split = `A:${Math.round(1e4 * (1 - share))},B:${Math.round(1e4 * share)}`;
      tally.visit(random, { choice: "A", split }, daily - inB, rate(day), worth);
      tally.visit(random, { choice: "B", split }, inB, rate(day) * (1 + lift), worth);
      const evidence = { all: tally.counts, errors: [], history };
      const { verdict, choices } = agentResult(PROJECT, { code: "a", choices: CHOICES }, evidence, {
        dataset: "production",
      });
      seen.winner ||= !seen.verdict && verdict.outcome === "winner";
      seen.verdict ||= !!verdict.choice;
      seen.alarm ||= verdict.outcome === "untrusted";
      seen.oneLook = (choices.B.goals.g.pValue ?? 1) < 0.05;
      seen.peeking ||= seen.oneLook;
    }
    for (const key in ends) ends[key] += seen[key];
  }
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
