import { formatP } from "../../../base/format.ts";
import { POLICY } from "../../store/events.ts";
import { Counts } from "../counts.ts";
import type { Trial } from "../trial.ts";
import { type Arm, type Share, sampleRatio, sharesOver, squaredScore } from "./sample-ratio.ts";
import type { HealthWarning, Scene } from "./warning.ts";

/** The p-value below which a split is suspect. It is low because the test runs anew at each look at a report. */
const SUSPECT_SPLIT = 0.001;

const REASON = "visitors are not split as the weights say";

const periodsOf = ({ history }: Trial, counts: Counts, codes: string[]): Arm[][] =>
  [...counts.groups(({ policy, split }) => (policy === POLICY.random ? [split] : []))].map(
    ([split, period]) =>
      (history.weights(split) ?? [])
        .filter(({ code }) => codes.includes(code))
        .map(({ code, weight }) => ({ code, weight, visitors: period.visitors(code) })),
  );

export const splitTest = (trial: Trial, counts: Counts, codes = [trial.control, ...trial.variations]) =>
  sampleRatio(periodsOf(trial, counts, codes));

const isSuspect = ({ p, isReliable }: ReturnType<typeof splitTest>) => isReliable && p < SUSPECT_SPLIT;

/** Whole companies fall on one side, so their visitors never split evenly. */
export const isClustered = ({ agent: { hashAttribute } }: Trial) => !!hashAttribute && hashAttribute !== "id";

export function checkSplit({ trial, counts, inPlay }: Scene): HealthWarning[] {
  const own = splitTest(trial, counts, inPlay);
  if (isSuspect(own)) {
    const message = `Visitors are not split as the weights say (p ${formatP(own.p)}). Look for a redirect, a cache or an error that loses visitors of one variation.`;
    return [{ check: "sample-ratio", blocking: !isClustered(trial), message, reason: REASON }];
  }
  if (inPlay.length > trial.variations.length || !isSuspect(splitTest(trial, counts))) return [];
  const message =
    "A withdrawn variation did not get the visitors that its weight said. Among the others, the split is sound.";
  return [{ check: "sample-ratio", blocking: false, message }];
}

const surplusOf = ({ visitors, expected }: Share) => visitors / expected - 1;

/**
 * A later start date leaves a fault behind only if it was mended. Fewer visitors may just fail to prove it, so the
 * range has to be nearer to the weights than to the earlier days.
 */
export function checkEarlierSplit({ trial, counts, inPlay }: Scene, earlier: Counts): HealthWarning[] {
  const spans = [earlier, new Counts([...earlier.rows, ...counts.rows])];
  if (isClustered(trial) || !spans.some((span) => isSuspect(splitTest(trial, span, inPlay)))) return [];
  const [worst] = [...sharesOver(periodsOf(trial, earlier, inPlay))].sort(
    ([, a], [, b]) => squaredScore(b) - squaredScore(a),
  );
  const inRange = worst && sharesOver(periodsOf(trial, counts, inPlay)).get(worst[0]);
  if (!worst || !inRange) return [];
  const goesOn = surplusOf(inRange) / surplusOf(worst[1]) > 0.5;
  const message = `Before ${trial.query.from}, visitors were not split as the weights say, ${goesOn ? "and the days since then lean the same way" : "but the days since then look sound"}.`;
  return [{ check: "sample-ratio", blocking: goesOn, message, reason: REASON }];
}
