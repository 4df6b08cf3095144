import { isCovered } from "../assign.ts";
import { hashValueOf, resolve } from "./experiment.ts";
import type {
  ExperimentCallback,
  ExperimentOptions,
  Flag,
  FlagHost,
  FlagResult,
  FlagRule,
  Prerequisite,
} from "./types.ts";

type Finding = Omit<FlagResult, "on" | "off">;

/** Random, sticky and adaptive. A visitor with any other policy is not in the experiment. */
const DRAWN_POLICIES = ["r", "s", "a"];

const kindOf = (value: unknown) => (Array.isArray(value) ? "array" : typeof value);

export const toResult = (finding: Finding): FlagResult => ({
  ...finding,
  on: !!finding.value,
  off: !finding.value,
});

/** Evaluates one flag for one visitor. `onExperiment` hears of each experiment that is reached. */
export function evaluate(
  flags: Map<string, Flag>,
  key: string,
  fallback: unknown,
  host: FlagHost,
  options: ExperimentOptions = {},
  onExperiment?: ExperimentCallback,
): FlagResult {
  const { visit } = host;
  /** Prerequisites may be shared, and must not be walked once for each way to them. */
  const known = new Map<string, Finding>();

  const fails = ({ id, conds }: Prerequisite) => {
    const finding = known.get(id) ?? find(flags.get(id) as Flag);
    known.set(id, finding);
    return !(conds ? conds({ ...visit, inputs: { value: finding.value } }) : finding.value);
  };

  function runExperiment(
    { choices, ...experiment }: NonNullable<FlagRule["experiment"]>,
    path: number[],
  ): Finding | undefined {
    const { taken, result } = resolve(experiment, host, options, () => {
      const item = options.qaMode ? undefined : host.select(experiment.key, visit.inputs);
      return item && DRAWN_POLICIES.includes(item.p) ? [choices.indexOf(item.c as string), true] : undefined;
    });
    onExperiment?.(experiment, result);
    return taken
      ? { value: result.value, source: "experiment", path, experiment, experimentResult: result }
      : undefined;
  }

  function find(flag: Flag): Finding {
    const usual: Finding = { value: flag.defaultValue, source: "defaultValue", path: [] };
    const blockedBy = ({ id }: Prerequisite): Finding => ({
      ...usual,
      source: "prerequisite",
      reason: `The prerequisite "${id}" is not met`,
    });

    // The first rule that holds at a level is final, even if nothing under it gives a value.
    const walk = (rules: FlagRule[] = [], above: number[], latest: Finding): Finding => {
      for (const [
        index,
        { conds, prerequisites, force, rollout, experiment, rules: children },
      ] of rules.entries()) {
        const path = [...above, index];
        const unmet = prerequisites?.find(fails);
        if (unmet?.gate) return blockedBy(unmet);
        if (unmet || (conds && !conds(visit))) continue;
        if (rollout) {
          const id = hashValueOf(host, rollout[2]);
          if (!id || !isCovered(id, rollout[0], rollout[1])) continue;
        }
        if (!experiment)
          return walk(
            children,
            path,
            force ? { value: force[0], source: rollout ? "rollout" : "force", path } : latest,
          );
        const drawn = runExperiment(experiment, path);
        if (drawn) return drawn;
      }
      return latest;
    };

    if (flag.disabled) return { ...usual, source: "disabled" };
    const unmet = flag.prerequisites?.find(fails);
    return unmet ? blockedBy(unmet) : walk(flag.rules, [], usual);
  }

  const flag = flags.get(key);
  if (!flag)
    return toResult({
      value: fallback ?? null,
      source: "unknownFeature",
      path: [],
      reason: `There is no flag "${key}"`,
    });
  const isWrong = (value: unknown) =>
    fallback != null && value !== null && kindOf(value) !== kindOf(fallback);
  // A caller who could not use the value must not be counted in an experiment.
  const finding = !flag.json && isWrong(flag.defaultValue) ? undefined : find(flag);
  const value = finding ? finding.value : flag.defaultValue;
  if (!finding || isWrong(value))
    return toResult({
      value: fallback,
      source: "wrongType",
      path: [],
      reason: `The value of "${key}" is of type ${kindOf(value)}, not ${kindOf(fallback)}`,
    });
  const { variants = {} } = flag;
  const variant = Object.keys(variants).find(
    (name) => JSON.stringify(variants[name]) === JSON.stringify(value),
  );
  // The caller may change an object that it is given.
  const own = value && typeof value === "object" ? JSON.parse(JSON.stringify(value)) : value;
  return toResult({ ...finding, value: own ?? fallback ?? null, ...(variant && { variant }) });
}
