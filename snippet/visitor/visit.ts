import type { Visit } from "../../src/core/conditions/visit.ts";
import { tag } from "../../src/core/runtime/rules.ts";
import type { Rule } from "../../src/core/runtime/types.ts";
import { inputs, segment, traits } from "./context.ts";
import { recall, visitorId } from "./memory.ts";

/** The project's targeting rules. The entry module fills this in. */
export const rules: Rule[] = [];

export const pageVisit = (): Visit => ({
  id: visitorId(),
  inputs,
  traits: [...traits],
  seen: recall(),
  qa: WITH.qa,
});

/** The visitor as one agent sees them: with the traits that its rules add. */
export const visitFor = (agent: string): Visit => {
  const visit = pageVisit();
  return { ...visit, traits: tag(rules, visit, agent, segment) };
};
