import { declaredTraits, type Project } from "../../project/project.ts";
import type { SplitHistory } from "../../results/stats/splits.ts";
import type { StateHistory } from "../../results/stats/states.ts";
import { MAX_VISITOR_EVENTS } from "../../results/store/allowances.ts";
import type { StoredEvent } from "../../results/store/events.ts";
import { agentEventReader } from "./agent-events.ts";
import { type Envelope, readEnvelope } from "./envelope.ts";
import { type Fields, readList, readObject } from "./fields.ts";
import { goalReader } from "./goal-events.ts";
import { Refusal, type Rejection, toRejection } from "./rejection.ts";
import { stampReader } from "./stamp.ts";
import { isForAll, wantedFinder } from "./wanted.ts";

export const MAX_BATCHES = 500;
const MAX_WANTED_BY_BATCH = 20;

interface Sender {
  userAgent?: string;
  /** By visitor, an agent that their earlier events wait for. */
  awaited?: ReadonlyMap<string, string>;
}

export interface Reading {
  events: StoredEvent[];
  /** Sent as goals that count, so they are among the rejections. They are stored all the same, as left out. */
  outOfRange: StoredEvent[];
  rejections: Rejection[];
  /** The parts of batches that need a definition which the project lacks. They are rejected or incomplete so far. */
  waiting: Waiting[];
}

export interface Waiting {
  wanted: string;
  envelope: Envelope;
}

const emptyReading = (): Reading => ({ events: [], outOfRange: [], rejections: [], waiting: [] });

/**
 * Makes the reader of request bodies for one state of a project. A body is one batch or a list of them, as
 * docs/events.md describes. A bad event is rejected alone, and a bad envelope with all of its events.
 */
export function batchReader(project: Project, history: SplitHistory, states?: StateHistory) {
  const traits = new Set(declaredTraits(project.settings));
  const readStamp = stampReader(project.settings);
  const readGoal = goalReader(project, states);
  const readAgentEvent = agentEventReader(project.agents, history);

  const { wantedBy, has } = wantedFinder(project, history);

  function readEvent(value: unknown, envelope: Envelope, now: number): StoredEvent {
    const event = readObject(value, "an event");
    const stamp = readStamp(event, envelope, now);
    if (event.g !== undefined) return readGoal(event, stamp);
    if (event.a !== undefined) return readAgentEvent(event, stamp, envelope.traits, envelope.segments);
    throw new Refusal("malformed", 'an event needs "a" (an agent) or "g" (a goal)');
  }

  function readLeftOut(value: unknown, envelope: Envelope, now: number): StoredEvent {
    const event = readObject(value, "an event");
    return readGoal(event, readStamp(event, envelope, now), "left");
  }

  function addEvents(
    { events, outOfRange, rejections }: Reading,
    envelope: Envelope,
    now: number,
    prefix: string,
  ) {
    for (const [index, value] of envelope.events.entries()) {
      try {
        const event = readEvent(value, envelope, now);
        if (event.kind === "left-out") {
          outOfRange.push(event);
          throw new Refusal(
            "out-of-range",
            `the value ${event.value} is outside the range of "${event.goal}"`,
          );
        }
        events.push(event);
      } catch (error) {
        rejections.push(toRejection(error, `${prefix}events[${index}]`));
      }
    }
  }

  function addLeftOut({ events, rejections }: Reading, envelope: Envelope, now: number, prefix: string) {
    let values: unknown[] = [];
    try {
      values = readList(envelope.leftOut ?? [], "leftOut", MAX_VISITOR_EVENTS);
    } catch (error) {
      rejections.push(toRejection(error, `${prefix}leftOut`));
    }
    for (const [index, value] of values.entries()) {
      try {
        events.push(readLeftOut(value, envelope, now));
      } catch (error) {
        rejections.push(toRejection(error, `${prefix}leftOut[${index}]`));
      }
    }
  }

  /** `awaited` is an agent that an earlier batch of the visitor waits for. Their goals for all may be meant for it. */
  function addWaiting({ waiting }: Reading, envelope: Envelope, awaited?: string) {
    const leftOut: unknown[] = Array.isArray(envelope.leftOut) ? envelope.leftOut : [];
    const wanted = awaited ? [awaited] : [];
    for (const event of envelope.events) wanted.push(...wantedBy(event));
    for (const event of leftOut) wanted.push(...wantedBy(event));
    if (!wanted.length) return;
    for (const name of [...new Set(wanted)].slice(0, MAX_WANTED_BY_BATCH)) {
      const needsIt = (event: unknown) =>
        wantedBy(event).includes(name) || (name.startsWith("agent ") && !!event && isForAll(event as Fields));
      const part = { ...envelope, events: envelope.events.filter(needsIt), leftOut: leftOut.filter(needsIt) };
      if (part.events.length || part.leftOut.length) waiting.push({ wanted: name, envelope: part });
    }
  }

  /** `position` is the batch's index, if the body is a list. */
  function addBatch(reading: Reading, batch: unknown, now: number, sender: Sender, position?: number) {
    let envelope: Envelope;
    try {
      envelope = readEnvelope(batch, traits, now, sender.userAgent);
    } catch (error) {
      reading.rejections.push(toRejection(error, position === undefined ? "body" : `[${position}]`));
      return;
    }
    const prefix = position === undefined ? "" : `[${position}].`;
    addEvents(reading, envelope, now, prefix);
    addLeftOut(reading, envelope, now, prefix);
    addWaiting(reading, envelope, sender.awaited?.get(envelope.vid));
  }

  function read(body: unknown, now: number, userAgent?: string, awaited?: Sender["awaited"]): Reading {
    const reading = emptyReading();
    if (Array.isArray(body)) {
      for (const [position, batch] of body.entries()) {
        // A list is how a server reports its visitors, so the user agent is theirs only in a batch that a page wrote.
        const isFromPage = batch?.visit !== undefined;
        addBatch(reading, batch, now, { userAgent: isFromPage ? userAgent : undefined, awaited }, position);
      }
    } else {
      addBatch(reading, body, now, { userAgent, awaited });
    }
    return reading;
  }

  /** Reads a part that has waited, as of the time when it arrived. */
  function reread(envelope: Envelope, arrived: number): StoredEvent[] {
    const reading = emptyReading();
    addEvents(reading, envelope, arrived, "");
    addLeftOut(reading, envelope, arrived, "");
    return [...reading.events, ...reading.outOfRange];
  }

  return Object.assign(read, { reread, has });
}
