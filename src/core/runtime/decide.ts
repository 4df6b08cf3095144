import { assign, BUCKETS, bucket, bucketLimits, isCovered } from "../assign.ts";
import type { Visit } from "../conditions/visit.ts";
import type { RuntimeAgent } from "./types.ts";

/**
 * An index into the agent's choices, the policy, and for an excluded visitor the reason. The policies are
 * `r` random, `a` adaptive, `f` fixed by a rule, `s` sticky, `p` paused, `x` excluded and `b` a bot.
 */
export type Decision = [choice: number, policy: string, reason?: string];

const hashedId = (agent: RuntimeAgent, visit: Visit) => {
  const id = agent._hashAttribute ? visit.inputs[agent._hashAttribute] : visit.id;
  return typeof id === "string" || typeof id === "number" ? `${id}` : "";
};

/** Draws among some of the choices, by their weights. Each rank of a list hashes its own key. */
export const draw = (agent: RuntimeAgent, visit: Visit, allowed?: number[], rank?: number): number => {
  const salt = (agent._salt ?? agent._code) + (rank ? `:${rank}` : "");
  if (!allowed) return assign(hashedId(agent, visit), salt, agent._limits);
  const weights = allowed.map((index) => agent._weights?.[index] ?? 1);
  // If only withdrawn choices are allowed, one of them must still be given.
  if (!weights.some(Boolean)) weights.fill(1);
  return allowed[assign(hashedId(agent, visit), salt, bucketLimits(weights))] as number;
};

const inNamespace = (id: string, [name, from, to]: NonNullable<RuntimeAgent["_namespace"]>) => {
  const position = bucket(`${id}:namespace:${name}`) / BUCKETS;
  return position >= from && position < to;
};

const reasonToExclude = (agent: RuntimeAgent, id: string) => {
  if (!id) return "hash attribute";
  if (agent._namespace && !inNamespace(id, agent._namespace)) return "namespace";
  if (agent._coverage !== undefined && !isCovered(id, agent._salt ?? agent._code, agent._coverage))
    return "coverage";
};

/** The one decision for a running agent. `earlier` is the visitor's choice so far. */
export const decide = (
  agent: RuntimeAgent,
  visit: Visit,
  earlier: unknown,
  eligible: boolean,
  allowed?: number[],
): Decision => {
  const isAllowed = (index: number) => !allowed || allowed.includes(index);
  const sticky = agent._choices.indexOf(earlier as string);
  const fixed = eligible
    ? agent._fixed?.find(([conds, index]) => isAllowed(index) && conds(visit))?.[1]
    : undefined;
  if (fixed !== undefined && fixed !== sticky) return [fixed, "f"];
  if (sticky >= 0 && isAllowed(sticky)) return [sticky, "s"];

  const id = hashedId(agent, visit);
  const reason = eligible ? reasonToExclude(agent, id) : "conditions";
  if (reason) return [allowed?.[0] ?? 0, "x", reason];
  const learned = allowed ? undefined : agent._adapt?.(id, visit);
  return learned === undefined ? [draw(agent, visit, allowed), "r"] : [learned, "a"];
};
