import tCdf from "@stdlib/stats-base-dists-t-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import type { Assessment } from "../stats/assess.ts";
import { directionOf } from "../stats/compare.ts";
import { type Counts, traitsIn } from "../stats/counts.ts";
import { oneOfKnown, populations } from "../stats/query.ts";
import { assessAgents } from "../stats/report.ts";
import { withClosedWindow } from "../stats/trial.ts";
import { mean, variance, welch } from "../stats/welch.ts";
import {
  choiceName,
  featureName,
  flagOption,
  isFeature,
  NONE,
  numberOption,
  POINT,
  type ReportRequest,
  readCountsBy,
  readFeatures,
  segmentOf,
} from "./request.ts";

const LEVELS = [0.7, 0.8, 0.9, 0.95, 0.99];
/** With fewer visitors on either side, the confidence stays 0. */
const MIN_VISITORS = 30;

/** What an empty "features" option asks for: all visitors, and then those with each feature. */
function everyFeature(counts: Counts): string[][] {
  const features = [...counts.groups(traitsIn).keys()].filter(isFeature).sort();
  return [[], ...features.map((trait) => [trait])];
}

export async function confidence(request: ReportRequest) {
  const { project, store, agent, query, goal, option } = request;
  const wantedLevel = numberOption(
    option,
    "confidence-measure",
    0.8,
    "above 0 and below 1",
    (value) => value > 0 && value < 1,
  );
  const codes = agent.choices.map(({ code }) => code);
  const basis = oneOfKnown(
    "choice",
    (option("comparison-decision") || (codes[0] as string)).replace(choiceName(""), ""),
    codes,
  );
  const comparisons = flagOption(option, "use-bonferroni", true) ? Math.max(1, codes.length - 1) : 1;
  const threshold = (1 - wantedLevel) / comparisons;
  const measure = flagOption(option, "ignore-goal-rewards", false) ? "count" : "value";
  const named = option("features") ?? NONE;
  const all = await (named === NONE ? readCountsBy(request, "day") : readCountsBy(request, "day", "traits"));
  const features = named ? readFeatures(named) : everyFeature(all);
  const ts = Date.now();
  const [{ trial, verdict, isHeld }] = (await assessAgents(project, store, query)) as [Assessment];
  const isTrusted = verdict.outcome !== "untrusted" && !isHeld;

  function itemsOf(rows: Counts, fields: object) {
    const { counts, compared: drawn } = populations(rows, query);
    const compared = withClosedWindow(drawn, trial.goal, trial.now);
    return codes.map((code) => {
      const sample = counts.sample(goal, code, measure);
      const test = welch(compared.estimate(goal, basis, code, measure));
      const tScore = test ? test.difference / test.standardError : 0;
      const pValue = test ? tCdf(-directionOf(trial.goal) * tScore, test.degrees) : 0.5;
      const isEnough =
        test !== undefined && Math.min(compared.visitors(basis), compared.visitors(code)) >= MIN_VISITORS;
      const level = isEnough ? 1 - pValue : 0;
      const vVari = variance(sample);
      const margin =
        vVari === 0 ? 0 : tQuantile((1 + wantedLevel) / 2, sample.size - 1) * Math.sqrt(vVari / sample.size);
      return {
        owner: project.settings.account,
        agent: agent.code,
        point: POINT,
        ...fields,
        choice: choiceName(code),
        seg: segmentOf(request),
        count: sample.size,
        val: sample.sum,
        vMean: mean(sample),
        bLo: mean(sample) - margin,
        bHi: mean(sample) + margin,
        confidence: level,
        confidenceLevel: LEVELS.filter((step) => level >= step).length,
        vVari,
        stdDev: Math.sqrt(vVari),
        tScore,
        dgFree: test?.degrees ?? 0,
        pValue,
        signif: isTrusted && isEnough && code !== basis && pValue < threshold,
        ts,
      };
    });
  }

  const byFeature = (rows: Counts, fields: object) =>
    features.flatMap((traits) =>
      itemsOf(named === NONE ? rows : rows.having(traits, query.traits), {
        ...fields,
        feature: featureName(traits),
      }),
    );
  const days = all.byDay;
  const items = days.flatMap(([date, rows]) => byFeature(rows, { date }));
  const totals = byFeature(all, {});
  const drawn = items.length ? items : totals;
  return {
    bLo: drawn.reduce((low, { bLo }) => Math.min(low, bLo), Infinity),
    bHi: drawn.reduce((high, { bHi }) => Math.max(high, bHi), -Infinity),
    items,
    totals,
  };
}
