import { UserError } from "../../base/user-error.ts";
import { bestOf } from "../stats/best.ts";
import { directionOf } from "../stats/compare.ts";
import { type Counts, traitsIn } from "../stats/counts.ts";
import { goalNamed, populations } from "../stats/query.ts";
import { chancesToBeBest } from "../stats/thompson.ts";
import { mean, variance } from "../stats/welch.ts";
import { OVERLAPPING } from "../store/sums.ts";
import {
  choiceName,
  featureName,
  isFeature,
  numberOption,
  type ReportRequest,
  readCountsBy,
  readFeatures,
} from "./request.ts";

// The two reports on who responds to what.

const STABILITY_LEVELS = [10, 25, 50, 70, 85, 95];
const RANKINGS = ["decisions", "goals", "val"];
/** Standard errors on each side of a 95% interval. */
const Z_95 = 1.96;
/** Bounds on the work for a project with many features. */
const MAX_LARGER_SETS = 500;
const MAX_SCORECARD_COMBINATIONS = 100;

async function visitorsByTraits(request: ReportRequest) {
  const { counts } = populations(await readCountsBy(request, "traits"), request.query);
  const having = (traits: string[]) => counts.having(traits, request.query.traits);
  const features = [...counts.groups(traitsIn).keys()].filter(isFeature).sort();
  return { counts, having, everyone: having([]), features };
}

/** The choice that does best, among those that these visitors saw. */
function bestFor({ project, agent, goal }: ReportRequest, counts: Counts) {
  const direction = directionOf(goalNamed(project, goal));
  const seen = agent.choices.map(({ code }) => code).filter((code) => counts.visitors(code));
  const sampleOf = (code: string) => counts.sample(goal, code);
  const code = bestOf(seen, counts, goal, direction, (each) => mean(sampleOf(each)));
  return {
    code,
    value: code ? mean(sampleOf(code)) : 0,
    chance: () => (code && chancesToBeBest(seen.map(sampleOf), direction)[seen.indexOf(code)]) || 0,
  };
}

/** 100 when the mean is known exactly, and 0 when its 95% margin is as large as itself. */
function stabilityOf(counts: Counts, goal: string | undefined, choice?: string, rate = 1) {
  const sample = counts.sample(goal, choice);
  if (sample.size < 2 || !mean(sample)) return 0;
  const margin = rate * Z_95 * Math.sqrt(variance(sample) / sample.size);
  return 100 * Math.max(0, 1 - margin / Math.abs(mean(sample)));
}

/** Each pair of features that occurs, and each larger set that some visitors have in full. */
function combinationsIn(counts: Counts): Map<string, Counts> {
  const sets = counts.where(({ traits }) => !traits?.startsWith(OVERLAPPING));
  const whole = [...sets.groups((row) => [traitsIn(row).filter(isFeature).join()]).keys()].map((key) =>
    key.split(","),
  );
  const larger = whole.filter((traits) => traits.length > 2).slice(0, MAX_LARGER_SETS);
  return sets.groups((row) => {
    const own = traitsIn(row).filter(isFeature);
    const pairs = own.flatMap((first, index) => own.slice(index + 1).map((second) => [first, second]));
    const held = larger.filter((traits) => traits.every((trait) => own.includes(trait)));
    return [...pairs, ...held].map((traits) => traits.join());
  });
}

function scoreOf(counts: Counts, ranking: string, goal: string | undefined): number {
  if (ranking === "decisions") return counts.visitors();
  const { count, value } = counts.sums(goal);
  return ranking === "goals" ? count : value;
}

export async function targetingFeatures(request: ReportRequest) {
  const { project, goal, option } = request;
  const { counts, having, everyone, features } = await visitorsByTraits(request);
  const rate = numberOption(option, "stability-rate", 1, "above 0", (value) => value > 0 && value < Infinity);
  const top = numberOption(
    option,
    "feature-combinations-top-n",
    0,
    "a whole number up to 100",
    (value) => Number.isInteger(value) && value >= 0 && value <= 100,
  );
  const ranking = option("feature-combinations-top-by") || "decisions";
  if (!RANKINGS.includes(ranking))
    throw new UserError(`"feature-combinations-top-by" must be one of ${RANKINGS.join(", ")}.`);
  const found = top
    ? [...combinationsIn(counts)]
        .map(([key, own]) => ({ key, score: scoreOf(own, ranking, goal) }))
        .sort((a, b) => b.score - a.score)
        .slice(0, top)
    : [];
  const asked = readFeatures(option("feature-combinations") ?? "");
  const isNew = (key: string) => !asked.some((traits) => traits.toSorted().join() === key);

  const itemOf = (traits: string[], isCombination: boolean) => {
    const own = having(traits);
    const percentTraffic = own.visitors() / (everyone.visitors() || 1);
    const averageResponseValue = mean(own.sample(goal));
    const stability = stabilityOf(own, goal, undefined, rate);
    return {
      feature: featureName(traits),
      label: featureName(traits),
      isCombination,
      decisions: own.visitors(),
      percentTraffic,
      averageResponseValue,
      decisionValue:
        percentTraffic *
        directionOf(goalNamed(project, goal)) *
        (bestFor(request, own).value - averageResponseValue),
      stability,
      stabilityLevel: STABILITY_LEVELS.filter((level) => stability >= level).length,
    };
  };
  const combinations = [...asked, ...found.filter(({ key }) => isNew(key)).map(({ key }) => key.split(","))];
  return {
    items: [
      ...features.map((trait) => itemOf([trait], false)),
      ...combinations.map((traits) => itemOf(traits, true)),
    ],
  };
}

export async function decisionScorecard(request: ReportRequest) {
  const { agent, goal } = request;
  const { having, everyone, features } = await visitorsByTraits(request);
  const total = everyone.visitors() || 1;
  const audienceOf = (traits: string[], own: Counts) => ({ traits, own, best: bestFor(request, own) });
  // Visitors are grouped by their whole set of features. Nobody is in two groups, so the groups' shares add up to 1.
  const groups = [...everyone.groups((row) => [traitsIn(row).filter(isFeature).join()])].map(([key, own]) =>
    audienceOf(key.split(",").filter(Boolean), own),
  );
  const combined = groups
    .filter(({ traits }) => traits.length > 1)
    .sort((a, b) => b.own.visitors() - a.own.visitors())
    .slice(0, MAX_SCORECARD_COMBINATIONS);
  const audiences = [...features.map((trait) => [trait]), ...combined.map(({ traits }) => traits)].map(
    (traits) => audienceOf(traits, having(traits)),
  );

  const choices = agent.choices.map(({ code, name = code }) => ({
    choice: choiceName(code),
    label: name,
    labelText: name,
    features: audiences
      .filter(({ best }) => best.code === code)
      .map(({ traits, own, best }) => ({
        feature: featureName(traits),
        labelText: featureName(traits),
        decisions: own.visitors(),
        value: best.value,
        percent: own.visitors() / total,
        stability: 100 * best.chance(),
      })),
    overall: {
      decisions: everyone.visitors(code),
      percent:
        groups.reduce((sum, { own, best }) => sum + (best.code === code ? own.visitors() : 0), 0) / total,
      avgValue: mean(everyone.sample(goal, code)),
      stability: stabilityOf(everyone, goal, code),
    },
  }));
  return { choices };
}
