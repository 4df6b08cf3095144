import type { Test } from "../../src/core/conditions/visit.ts";
import { flagApi } from "../../src/core/flags/api.ts";
import type { ExperimentOptions, Flag } from "../../src/core/flags/types.ts";
import { tag } from "../../src/core/runtime/rules.ts";
import type { SelectionItem } from "../../src/core/runtime/types.ts";
import { segment } from "../visitor/context.ts";
import { ignoredAs } from "../visitor/tracking.ts";
import { pageVisit, rules } from "../visitor/visit.ts";
import type { Execute } from "./execute.ts";

interface Visitor extends ExperimentOptions {
  /** Over those that the page has pushed. */
  inputs?: Record<string, unknown>;
}

/**
 * What flags add to the page API. `execute` is missing if no flag has an agent to select with.
 * Without `compile`, an inline experiment with a condition takes nobody.
 */
export const flags = (
  list: Flag[],
  execute?: Execute,
  compile: (condition: unknown) => Test = () => () => false,
) => {
  const byKey = new Map(list.map((flag) => [flag.key, flag]));
  return flagApi<Visitor>({
    flags: () => byKey,
    compile,
    hostOf(visitor) {
      const page = pageVisit();
      const visit = { ...page, inputs: { ...page.inputs, ...visitor.inputs } };
      return {
        visit: { ...visit, traits: tag(rules, visit, undefined, segment) },
        ignored: ignoredAs,
        select: (a, inputs) =>
          WITH.api ? (execute?.([{ a }], { inputs }).items[0] as SelectionItem) : undefined,
      };
    },
  });
};
