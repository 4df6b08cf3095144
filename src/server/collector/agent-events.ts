import { bucketLimits } from "../../core/assign.ts";
import type { Agent } from "../../project/project.ts";
import { type SplitHistory, splitKey, toSplit, UNKNOWN_SPLIT } from "../../results/stats/splits.ts";
import { type ErrorEvent, type EventBase, POLICY, type SelectionEvent } from "../../results/store/events.ts";
import type { Segments } from "../../results/store/segments.ts";
import { type Fields, readCode } from "./fields.ts";
import { Refusal } from "./rejection.ts";

const MAX_MESSAGE_LENGTH = 500;
const POLICIES: string[] = Object.values(POLICY);

/** What is worked out once about an agent, and not for each event. */
interface KnownAgent {
  code: string;
  choices: Agent["choices"];
  choiceCodes: Set<string>;
  /** Its present weights: as the aggregates name them, and as a sender does. */
  split: string;
  limits: number[];
}

const toKnownAgent = (agent: Agent): KnownAgent => ({
  code: agent.code,
  choices: agent.choices,
  choiceCodes: new Set(agent.choices.map(({ code }) => code)),
  split: splitKey(toSplit(agent)),
  limits: bucketLimits(agent.choices.map(({ weight }) => weight)),
});

function readPolicy(value: unknown): string {
  const policy = value ?? POLICY.random;
  if (typeof policy !== "string" || !POLICIES.includes(policy))
    throw new Refusal("malformed", `"p" must be one of ${POLICIES.join(", ")}`);
  return policy;
}

function readMessage(err: unknown): string {
  if (typeof err !== "string") throw new Refusal("malformed", '"err" must be text');
  // Control characters would let a visitor write to the terminal that shows the report.
  return err.slice(0, MAX_MESSAGE_LENGTH).replace(/[\p{Cc}\p{Cs}]+/gu, " ");
}

/** Each set of allowed choices has a split of its own, so that its visitors are compared only with each other. */
function narrowedSplit({ among, c }: Fields, agent: KnownAgent): string {
  if (!Array.isArray(among) || !among.includes(c)) return UNKNOWN_SPLIT;
  const allowed = agent.choices.filter(({ code }) => among.includes(code));
  // A sender draws evenly if only withdrawn choices are allowed.
  const choices = allowed.some(({ weight }) => weight)
    ? allowed
    : allowed.map(({ code }) => ({ code, weight: 1 }));
  return splitKey(toSplit({ choices }));
}

/**
 * The weights that a selection was drawn under. A cached script may still draw by earlier ones, so the sender
 * names them. Weights that the agent never had stand for its present ones, or anyone could add strata to a report.
 */
function readSplit(event: Fields, agent: KnownAgent, history: SplitHistory): string {
  if (event.among != null) return narrowedSplit(event, agent);
  const limits = event.w;
  if (!Array.isArray(limits) || !limits.every((limit) => typeof limit === "number")) return agent.split;
  if (!limits.length) return UNKNOWN_SPLIT;
  const isPresent =
    limits.length === agent.limits.length && limits.every((limit, index) => limit === agent.limits[index]);
  if (isPresent) return agent.split;
  return history.named(agent.code, limits) ?? agent.split;
}

/** Makes the reader of events that have `a`: an error if it also has `err`, and otherwise a selection. */
export function agentEventReader(agents: Agent[], history: SplitHistory) {
  const knownAgents = new Map(agents.map((agent) => [agent.code, toKnownAgent(agent)]));

  function findAgent(code: string, choice: string): KnownAgent {
    const agent = knownAgents.get(code);
    if (!agent) throw new Refusal("unknown-code", `unknown agent "${code}"`);
    if (!agent.choiceCodes.has(choice))
      throw new Refusal("unknown-code", `unknown choice "${choice}" of "${code}"`);
    return agent;
  }

  return (
    event: Fields,
    { dataset, vid, id, ts, day }: EventBase,
    traits: string,
    { device, source, visitor }: Segments = {},
  ): SelectionEvent | ErrorEvent => {
    const agent = readCode(event.a, "a");
    const choice = readCode(event.c, "c");
    const policy = readPolicy(event.p);
    const message = event.err === undefined ? undefined : readMessage(event.err);
    const known = findAgent(agent, choice);
    if (message !== undefined) return { kind: "error", dataset, vid, id, ts, day, agent, choice, message };

    const isDrawnByWeights = policy === POLICY.random || policy === POLICY.sticky;
    const split = isDrawnByWeights ? readSplit(event, known, history) : "";
    return {
      kind: "selection",
      dataset,
      vid,
      id,
      ts,
      day,
      agent,
      choice,
      policy,
      traits,
      split,
      device,
      source,
      visitor,
    };
  };
}
