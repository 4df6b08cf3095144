import { DAY_MS, dayFormatter } from "../../base/time.ts";
import { bucketLimits } from "../../core/assign.ts";
import { SERVER_ONLY } from "../../core/events.ts";
import { IDENTIFIER, isId } from "../../core/identifiers.ts";
import { credits, declaredTraits, type Project } from "../../project/project.ts";
import { type SplitHistory, splitKey, toSplit, UNKNOWN_SPLIT } from "../../results/stats/splits.ts";
import type { StoredEvent } from "../../results/store/events.ts";
import { MAX_VISITOR_EVENTS } from "../../results/store/ingest.ts";
import { MAX_TRAITS_LENGTH } from "../../results/store/sums.ts";

export const MAX_BATCHES = 500;
const MAX_TRAITS = 100;
const MAX_MESSAGE_LENGTH = 500;
/** The square of a value must stay exact enough to sum. */
const MAX_VALUE = 1e12;
/** A smaller gap is the network's delay, not a wrong clock. */
const CLOCK_TOLERANCE_MS = 10_000;
const EARLIEST = Date.UTC(2000, 0, 1);
const POLICIES = ["r", "s", "f", "a", "p", "x", "b"];

export interface Rejection {
  /** Such as `events[2]` or `[1].events[0]`. */
  at: string;
  cause: string;
  /** It breaks the format, as opposed to naming something that this project lacks. */
  malformed: boolean;
}

class Refusal {
  readonly cause: string;
  readonly malformed: boolean;

  constructor(cause: string, malformed = true) {
    this.cause = cause;
    this.malformed = malformed;
  }
}

type Fields = Record<string, unknown>;

function object(value: unknown, what: string): Fields {
  if (!value || typeof value !== "object" || Array.isArray(value))
    throw new Refusal(`${what} must be an object`);
  return value as Fields;
}

function id(value: unknown, field: string): string {
  if (!isId(value)) {
    throw new Refusal(`"${field}" must be text of 1 to 200 characters, without control characters`);
  }
  return value;
}

function code(value: unknown, field: string): string {
  if (typeof value !== "string" || !IDENTIFIER.test(value))
    throw new Refusal(`"${field}" must be a code of letters, digits, dashes or underscores`);
  return value;
}

function time(value: unknown, field: string): number {
  if (typeof value !== "number" || !Number.isFinite(value))
    throw new Refusal(`"${field}" must be a time in milliseconds`);
  return value;
}

interface Sender {
  dataset: string;
  vid: string;
  traits: string;
  skew: number;
  now: number;
}

/** Makes the reader of request bodies for one state of a project. One bad event costs only itself. */
export function batchReader(project: Project, history: SplitHistory) {
  const choices = new Map(
    project.agents.map((agent) => [agent.code, new Set(agent.choices.map((choice) => choice.code))]),
  );
  const goals = new Map(
    project.settings.goals.map((goal) => [
      goal.code,
      { ...goal, agents: project.agents.filter((agent) => credits(goal, agent)).map((agent) => agent.code) },
    ]),
  );
  const splits = new Map(
    project.agents.map((agent) => [
      agent.code,
      { key: splitKey(toSplit(agent)), limits: bucketLimits(agent.choices.map(({ weight }) => weight)) },
    ]),
  );
  const serverOnly = new Set(project.agents.filter((agent) => agent.serverOnly).map((agent) => agent.code));
  const { retentionDays } = project.settings;
  const knownTraits = new Set(declaredTraits(project.settings));
  const dayOf = dayFormatter(project.settings.timezone);

  function readSender(batch: Fields, now: number): Sender {
    if (batch.v !== 1) throw new Refusal('"v" must be 1, the version of the event format');
    const vid = id(batch.vid, "vid");
    if (!Array.isArray(batch.events) || batch.events.length > MAX_VISITOR_EVENTS)
      throw new Refusal(`"events" must be a list of at most ${MAX_VISITOR_EVENTS}`);
    if (batch.qa != null && typeof batch.qa !== "boolean") throw new Refusal('"qa" must be true or false');
    const traits = batch.traits ?? [];
    if (!Array.isArray(traits) || traits.length > MAX_TRAITS)
      throw new Refusal(`"traits" must be a list of at most ${MAX_TRAITS}`);
    const known = traits
      .map((trait) => (typeof trait === "string" ? trait.replace(/^cust\//, "") : ""))
      .filter((trait) => knownTraits.has(trait));
    const joined = known.length ? [...new Set(known)].sort().join() : "";
    const skew = batch.sent == null ? 0 : now - time(batch.sent, "sent");
    return {
      dataset: batch.qa ? "qa" : "production",
      vid,
      traits:
        joined.length > MAX_TRAITS_LENGTH
          ? joined.slice(0, joined.lastIndexOf(",", MAX_TRAITS_LENGTH))
          : joined,
      skew: Math.abs(skew) > CLOCK_TOLERANCE_MS ? skew : 0,
      now,
    };
  }

  /** A cached script may still draw by earlier weights. Only those that the agent has had are believed. */
  function readSplit(agent: string, limits: unknown): string {
    const isList = Array.isArray(limits) && limits.every((limit) => typeof limit === "number");
    if (isList && !limits.length) return UNKNOWN_SPLIT;
    const present = splits.get(agent) as { key: string; limits: number[] };
    const isOther =
      isList &&
      (limits.length !== present.limits.length ||
        limits.some((limit, index) => limit !== present.limits[index]));
    return (isOther && history.named(agent, limits)) || present.key;
  }

  function readGoal(
    event: Fields,
    { dataset, vid }: Sender,
    id: string,
    ts: number,
    day: string,
  ): StoredEvent {
    const goalCode = code(event.g, "g");
    const given = event.v ?? undefined;
    if (given !== undefined && (typeof given !== "number" || !(Math.abs(given) <= MAX_VALUE))) {
      throw new Refusal('"v" must be a number between -1e12 and 1e12');
    }
    const sels = event.sels == null ? undefined : object(event.sels, '"sels"');
    const goal = goals.get(goalCode);
    if (!goal) throw new Refusal(`unknown goal "${goalCode}"`, false);
    const value = goal.value && given;
    if (value !== undefined && (value < (goal.value?.min ?? value) || value > (goal.value?.max ?? value))) {
      throw new Refusal(`the value ${value} is outside the range of "${goalCode}"`, false);
    }
    const { to } = event;
    if (to != null && !Array.isArray(to)) throw new Refusal('"to" must be a list of agents');
    const agents = goal.agents.filter((agent) =>
      sels
        ? Object.hasOwn(sels, agent)
        : !to || to.includes(agent) || (to.includes(SERVER_ONLY) && serverOnly.has(agent)),
    );
    return {
      kind: "goal",
      dataset,
      vid,
      id,
      ts,
      day,
      goal: goalCode,
      value: value ?? 1,
      limit: goal.limit,
      agents,
      vouched: !!sels,
    };
  }

  function readEvent(event: Fields, sender: Sender): StoredEvent {
    const { dataset, vid, traits, skew, now } = sender;
    const eventId = id(event.id, "id");
    const ts = Math.round(Math.min(time(event.ts, "ts") + skew, now + CLOCK_TOLERANCE_MS));
    if (!(ts >= EARLIEST)) throw new Refusal('"ts" is before the year 2000; it must be in milliseconds');
    // Its first copy may have expired, so a repeat could not be told from a new event.
    if (ts < now - retentionDays * DAY_MS)
      throw new Refusal(`the event is older than the ${retentionDays} days that events are kept`, false);
    const day = dayOf(ts);
    // A client sends "to" when it knew of no selection, so one in the same millisecond came after.
    if (event.g !== undefined) return readGoal(event, sender, eventId, event.to ? ts - 1 : ts, day);
    if (event.a === undefined) throw new Refusal('an event needs "a" (an agent) or "g" (a goal)');

    const [agent, choice] = [code(event.a, "a"), code(event.c, "c")];
    const policy = event.p ?? "r";
    if (typeof policy !== "string" || !POLICIES.includes(policy))
      throw new Refusal(`"p" must be one of ${POLICIES.join(", ")}`);
    if (event.err !== undefined && typeof event.err !== "string") throw new Refusal('"err" must be text');
    if (!choices.has(agent)) throw new Refusal(`unknown agent "${agent}"`, false);
    if (!choices.get(agent)?.has(choice))
      throw new Refusal(`unknown choice "${choice}" of "${agent}"`, false);
    if (event.err === undefined) {
      const split = policy === "r" || policy === "s" ? readSplit(agent, event.w) : "";
      return { kind: "selection", dataset, vid, id: eventId, ts, day, agent, choice, policy, traits, split };
    }
    // Control characters would let a visitor write to the terminal that shows the report.
    const message = event.err.slice(0, MAX_MESSAGE_LENGTH).replace(/[\p{Cc}\p{Cs}]+/gu, " ");
    return { kind: "error", dataset, vid, id: eventId, ts, day, agent, choice, message };
  }

  return (body: unknown, now: number) => {
    const events: StoredEvent[] = [];
    const rejections: Rejection[] = [];
    const reject = (error: unknown, at: string) => {
      if (!(error instanceof Refusal)) throw error;
      rejections.push({ at, cause: error.cause, malformed: error.malformed });
    };
    (Array.isArray(body) ? body : [body]).forEach((item, batchIndex) => {
      const place = Array.isArray(body) ? `[${batchIndex}]` : "";
      try {
        const batch = object(item, "a batch");
        const sender = readSender(batch, now);
        (batch.events as unknown[]).forEach((event, index) => {
          try {
            events.push(readEvent(object(event, "an event"), sender));
          } catch (error) {
            reject(error, `${place}${place && "."}events[${index}]`);
          }
        });
      } catch (error) {
        reject(error, place || "body");
      }
    });
    return { events, rejections };
  };
}
