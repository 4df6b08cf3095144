import type { Test } from "../conditions/visit.ts";
import { evaluate, toResult } from "./evaluate.ts";
import { drawInline, resolve } from "./experiment.ts";
import type {
  Experiment,
  ExperimentCallback,
  ExperimentOptions,
  ExperimentResult,
  Flag,
  FlagHost,
  FlagResult,
} from "./types.ts";

/** How many results are remembered, so that a callback hears of each once. */
const MAX_REMEMBERED = 20_000;

export interface FlagFace<Visitor> extends ExperimentOptions {
  flags(): Map<string, Flag>;
  hostOf(visitor: Visitor): FlagHost;
  /** Reads the condition of an inline experiment. */
  compile(condition: unknown): Test;
  trackingCallback?: ExperimentCallback;
  onError?(error: unknown): void;
}

/** `id` is the visitor's, unless the caller has one of their own. */
export const withId = (host: FlagHost): FlagHost => ({
  ...host,
  visit: { ...host.visit, inputs: { ...host.visit.inputs, id: host.visit.inputs.id ?? host.visit.id } },
});

/** The methods that the page and the Node client share. None of them throws. */
export function flagApi<Visitor extends ExperimentOptions>(face: FlagFace<Visitor>) {
  let { trackingCallback, forcedVariations } = face;
  const subscribers = new Set<ExperimentCallback>();
  const heard = new Map<string, string>();

  const tell: ExperimentCallback = (experiment, result) => {
    const callbacks = [
      ...subscribers,
      ...(result.inExperiment && trackingCallback ? [trackingCallback] : []),
    ];
    const subject = `${experiment.key} ${result.hashAttribute} ${result.hashValue}`;
    const state = `${result.inExperiment} ${result.variationId}`;
    if (!callbacks.length || heard.get(subject) === state) return;
    if (heard.size >= MAX_REMEMBERED) heard.clear();
    heard.set(subject, state);
    for (const callback of callbacks) {
      try {
        callback(experiment, result);
      } catch (error) {
        face.onError?.(error);
      }
    }
  };

  const optionsOf = (visitor?: Visitor): ExperimentOptions => ({
    enabled: visitor?.enabled ?? face.enabled,
    qaMode: visitor?.qaMode ?? face.qaMode,
    forcedVariations: { ...forcedVariations, ...visitor?.forcedVariations },
  });

  function evalFeature(key: string, visitor?: Visitor, fallback?: unknown): FlagResult {
    try {
      return evaluate(
        face.flags(),
        key,
        fallback,
        withId(face.hostOf(visitor ?? ({} as Visitor))),
        optionsOf(visitor),
        tell,
      );
    } catch (error) {
      return toResult({
        value: fallback ?? null,
        source: "error",
        path: [],
        reason: (error as Error).message,
      });
    }
  }

  return {
    evalFeature,
    isOn: (key: string, visitor?: Visitor) => evalFeature(key, visitor).on,
    isOff: (key: string, visitor?: Visitor) => evalFeature(key, visitor).off,
    getFeatureValue: (key: string, fallback: unknown, visitor?: Visitor) =>
      evalFeature(key, visitor, fallback).value,

    run<Value>(experiment: Experiment<Value>, visitor?: Visitor): ExperimentResult<Value> {
      try {
        const host = withId(face.hostOf(visitor ?? ({} as Visitor)));
        const options = optionsOf(visitor);
        const { result } = resolve(
          experiment,
          host,
          options,
          drawInline(experiment, host, options, face.compile),
        );
        tell(experiment, result);
        return result;
      } catch (error) {
        face.onError?.(error);
        return {
          inExperiment: false,
          variationId: 0,
          value: experiment?.variations?.[0] as Value,
          hashAttribute: "id",
          hashValue: "",
        };
      }
    },

    subscribe(callback: ExperimentCallback) {
      subscribers.add(callback);
      return () => void subscribers.delete(callback);
    },
    setTrackingCallback(callback?: ExperimentCallback) {
      trackingCallback = callback;
    },
    setForcedVariations(forced?: Record<string, number>) {
      forcedVariations = forced;
    },
  };
}
