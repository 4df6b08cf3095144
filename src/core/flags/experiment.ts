import { bucketLimits } from "../assign.ts";
import type { Test } from "../conditions/visit.ts";
import { decide } from "../runtime/decide.ts";
import type { Experiment, ExperimentOptions, ExperimentResult, FlagHost } from "./types.ts";

export const hashValueOf = ({ visit }: FlagHost, attribute: string) => {
  const value = visit.inputs[attribute];
  return typeof value === "string" || typeof value === "number" ? `${value}` : "";
};

/** An index, and whether it was drawn; or nothing for a visitor who takes no part. */
export type Draw = () => [index: number, isRandom: boolean] | undefined;

function drawOrForce(
  experiment: Experiment,
  options: ExperimentOptions,
  mayDraw: unknown,
  draw: Draw,
): ReturnType<Draw> {
  if (options.enabled === false || !(experiment.variations.length > 1)) return undefined;
  const forced = options.forcedVariations?.[experiment.key];
  if (typeof forced === "number") return [forced, false];
  return mayDraw && experiment.active !== false ? draw() : undefined;
}

/** What flags' experiments and inline ones share. `taken` says whether the visitor got a variation at all. */
export function resolve<Value>(
  experiment: Experiment<Value>,
  host: FlagHost,
  options: ExperimentOptions,
  draw: Draw,
) {
  const { variations, hashAttribute = "id" } = experiment;
  const hashValue = hashValueOf(host, hashAttribute);
  const [index = -1, isRandom] = drawOrForce(experiment, options, hashValue && !host.ignored, draw) ?? [];
  const taken = index in variations;
  const variationId = taken ? index : 0;
  const result: ExperimentResult<Value> = {
    inExperiment: taken && !!isRandom,
    variationId,
    value: variations[variationId] as Value,
    hashAttribute,
    hashValue,
  };
  return { taken, result };
}

/** Buckets as an agent with the same code and weights would. */
export const drawInline =
  (
    experiment: Experiment,
    { visit }: FlagHost,
    { qaMode }: ExperimentOptions,
    compile: (condition: unknown) => Test,
  ): Draw =>
  () => {
    const { key, variations, weights, condition, force } = experiment;
    const areWeights =
      weights?.length === variations.length &&
      weights.every((weight) => weight >= 0) &&
      weights.some(Boolean);
    const agent = {
      _code: key,
      _choices: [],
      _limits: bucketLimits(areWeights ? weights : variations.map(() => 1)),
      _salt: experiment.seed,
      _coverage: experiment.coverage,
      _namespace: experiment.namespace,
      _hashAttribute: experiment.hashAttribute ?? "id",
    };
    const [index, policy] = decide(agent, visit, undefined, !condition || compile(condition)(visit));
    if (policy === "x") return undefined;
    if (force != null) return [force, false];
    return qaMode ? undefined : [index, true];
  };
