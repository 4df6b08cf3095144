import { MAX_VISITOR_EVENTS } from "../../results/store/allowances.ts";
import { CLOCK_TOLERANCE_MS } from "../../results/store/events.ts";
import type { Segments } from "../../results/store/segments.ts";
import { MAX_TRAITS_LENGTH } from "../../results/store/sums.ts";
import { readId, readList, readObject, readTime } from "./fields.ts";
import { Refusal } from "./rejection.ts";
import { readSegments } from "./segments.ts";

const MAX_TRAITS = 100;

/** What a batch says about all of its events. */
export interface Envelope {
  dataset: string;
  vid: string;
  /** Those that the project declares, sorted and joined with commas. */
  traits: string;
  segments: Segments;
  /** Added to a time by the sender's clock, it gives the time by ours. */
  clockOffset: number;
  /** Not yet checked. */
  events: unknown[];
  leftOut: unknown;
}

/** Undeclared traits are dropped, or anyone could grow the aggregates by making some up. */
function joinTraits(sent: unknown[], declared: ReadonlySet<string>): string {
  const traits = sent
    .filter((trait) => typeof trait === "string")
    .map((trait) => trait.replace(/^cust\//, ""))
    .filter((trait) => declared.has(trait));
  if (!traits.length) return "";
  const joined = [...new Set(traits)].sort().join();
  if (joined.length <= MAX_TRAITS_LENGTH) return joined;
  return joined.slice(0, joined.lastIndexOf(",", MAX_TRAITS_LENGTH));
}

function readClockOffset(sent: unknown, now: number): number {
  if (sent == null) return 0;
  const offset = now - readTime(sent, "sent");
  return Math.abs(offset) > CLOCK_TOLERANCE_MS ? offset : 0;
}

/** `userAgent` is that of the request, if its sender may be the visitor. */
export function readEnvelope(
  value: unknown,
  declaredTraits: ReadonlySet<string>,
  now: number,
  userAgent?: string,
): Envelope {
  const batch = readObject(value, "a batch");
  if (batch.v !== 1) throw new Refusal("malformed", '"v" must be 1, the version of the event format');
  const vid = readId(batch.vid, "vid");
  const events = readList(batch.events, "events", MAX_VISITOR_EVENTS);
  if (batch.qa != null && typeof batch.qa !== "boolean")
    throw new Refusal("malformed", '"qa" must be true or false');
  const traits = joinTraits(readList(batch.traits ?? [], "traits", MAX_TRAITS), declaredTraits);
  const clockOffset = readClockOffset(batch.sent, now);
  const segments = readSegments(batch.visit, userAgent);
  return {
    dataset: batch.qa ? "qa" : "production",
    vid,
    traits,
    segments,
    clockOffset,
    events,
    leftOut: batch.leftOut,
  };
}
