import { declaredTraits, type Project } from "../../project/project.ts";
import type { SplitHistory } from "../../results/stats/splits.ts";
import type { StoredEvent } from "../../results/store/events.ts";
import { agentEventReader } from "./agent-events.ts";
import { type Envelope, readEnvelope } from "./envelope.ts";
import { readObject } from "./fields.ts";
import { goalReader } from "./goal-events.ts";
import { Refusal, type Rejection, toRejection } from "./rejection.ts";
import { stampReader } from "./stamp.ts";

export const MAX_BATCHES = 500;

export interface Reading {
  events: StoredEvent[];
  rejections: Rejection[];
}

/**
 * Makes the reader of request bodies for one state of a project. A body is one batch or a list of them, as
 * docs/events.md describes. A bad event is rejected alone, and a bad envelope with all of its events.
 */
export function batchReader(project: Project, history: SplitHistory) {
  const traits = new Set(declaredTraits(project.settings));
  const readStamp = stampReader(project.settings);
  const readGoal = goalReader(project);
  const readAgentEvent = agentEventReader(project.agents, history);

  function readEvent(value: unknown, envelope: Envelope, now: number): StoredEvent {
    const event = readObject(value, "an event");
    const stamp = readStamp(event, envelope, now);
    if (event.g !== undefined) return readGoal(event, stamp);
    if (event.a !== undefined) return readAgentEvent(event, stamp, envelope.traits, envelope.segments);
    throw new Refusal("malformed", 'an event needs "a" (an agent) or "g" (a goal)');
  }

  /** `position` is the batch's index, if the body is a list. */
  function addBatch(
    { events, rejections }: Reading,
    batch: unknown,
    now: number,
    userAgent?: string,
    position?: number,
  ) {
    let envelope: Envelope;
    try {
      envelope = readEnvelope(batch, traits, now, userAgent);
    } catch (error) {
      rejections.push(toRejection(error, position === undefined ? "body" : `[${position}]`));
      return;
    }
    for (const [index, event] of envelope.events.entries()) {
      try {
        events.push(readEvent(event, envelope, now));
      } catch (error) {
        const prefix = position === undefined ? "" : `[${position}].`;
        rejections.push(toRejection(error, `${prefix}events[${index}]`));
      }
    }
  }

  return (body: unknown, now: number, userAgent?: string): Reading => {
    const reading: Reading = { events: [], rejections: [] };
    if (Array.isArray(body)) {
      for (const [position, batch] of body.entries()) {
        // A list is how a server reports its visitors, so the user agent is theirs only in a batch that a page wrote.
        const isFromPage = batch?.visit !== undefined;
        addBatch(reading, batch, now, isFromPage ? userAgent : undefined, position);
      }
    } else {
      addBatch(reading, body, now, userAgent);
    }
    return reading;
  };
}
