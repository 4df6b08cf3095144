import type { Test } from "../src/core/conditions/visit.ts";
import { flagApi } from "../src/core/flags/api.ts";
import type { ExperimentOptions, Flag } from "../src/core/flags/types.ts";
import { tag } from "../src/core/runtime/rules.ts";
import type { SelectionItem } from "../src/core/runtime/types.ts";
import { execute } from "./client-api.ts";
import { segment } from "./visitor/context.ts";
import { ignoredAs } from "./visitor/tracking.ts";
import { pageVisit, rules } from "./visitor/visit.ts";

interface Visitor extends ExperimentOptions {
  /** Over those that the page has pushed. */
  inputs?: Record<string, unknown>;
}

/** What flags add to the page API. Without `compile`, an inline experiment with a condition takes nobody. */
export const flags = (list: Flag[], compile: (condition: unknown) => Test = () => () => false) => {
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
          WITH.api ? (execute([{ a }], { inputs }).items[0] as SelectionItem) : undefined,
      };
    },
  });
};
