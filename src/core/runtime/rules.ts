import type { Visit } from "../conditions/visit.ts";
import type { Rule } from "./types.ts";

export const SEGMENT = "segment:";

/**
 * The visitor's traits for one agent, or without one for all: those passed, and the features of each rule
 * that holds. The segment is a trait too: the one passed, or else the first rule's.
 */
export const tag = (rules: Rule[], visit: Visit, agent?: string, passedSegment?: string): string[] => {
  if (!rules.length && !passedSegment) return visit.traits;
  const traits = new Set(visit.traits);
  let segment = passedSegment;
  for (const rule of rules) {
    if ((rule._agents && !rule._agents.includes(agent as string)) || (rule._conds && !rule._conds(visit)))
      continue;
    for (const feature of rule._features) traits.add(feature);
    segment ??= rule._segment;
  }
  return segment ? [...traits, SEGMENT + segment] : [...traits];
};

/** A feature written without a type has the type "custom". */
export const withType = (feature: string) => (feature.includes(":") ? feature : `custom:${feature}`);

/** Takes traits as callers write them, and keeps those that the project knows. */
export const knownTraits = (written: unknown[], known: string[]): string[] => {
  const passed = written.map((item) => withType(`${item}`.trim().replace(/^cust\//, "")));
  return known.filter((trait) => !trait.startsWith(SEGMENT) && passed.includes(trait));
};
