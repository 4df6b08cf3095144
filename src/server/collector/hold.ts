import { createHash } from "node:crypto";
import { counted } from "../../base/format.ts";
import { HOUR_MS, MINUTE_MS } from "../../base/time.ts";
import type { HeldBatch, Store } from "../../results/store/store.ts";
import type { LiveProject } from "../live/live-project.ts";
import type { Log } from "../monitoring/log.ts";
import type { Meters } from "../monitoring/meters.ts";
import type { Waiting } from "./batches.ts";
import type { Envelope } from "./envelope.ts";

const HOLD_MS = HOUR_MS;
const MAX_BYTES = 32 * 2 ** 20;
/** One misspelt goal on a busy site must leave room for a deploy's events. */
const MAX_BYTES_EACH = MAX_BYTES / 8;
const MAX_DEFINITIONS = 500;
const MAX_VISITORS_REMEMBERED = 20_000;
/** Events that run out of time are refused together, this much later at most, so that the log gets one line for many. */
const REFUSAL_STEP_MS = 10 * MINUTE_MS;

const sizeOf = ({ events, leftOut }: Envelope) => events.length + (leftOut as unknown[]).length;

function toHeld({ wanted, envelope }: Waiting, at: number): HeldBatch {
  const batch = JSON.stringify(envelope);
  // A batch that is sent again is held once.
  const { clockOffset, ...same } = envelope;
  const id = createHash("sha256").update(JSON.stringify(same)).digest("hex").slice(0, 24);
  return { wanted, id, vid: envelope.vid, at, size: batch.length, batch };
}

/**
 * During a checkout or a rolling deploy, a script may be ahead of this server's definitions. Its events wait here
 * until some server on the database has them.
 */
export function createHold(live: LiveProject, store: Store, log: Log, meters: Meters) {
  /** Bytes by definition: as last read from the database, and what has been added here since. */
  let sizes = new Map<string, number>();
  let total = 0;
  const awaited = new Map<string, string>();

  function takeRoom({ wanted, size, vid }: HeldBatch): boolean {
    const used = sizes.get(wanted);
    const fits = (used ?? 0) + size <= MAX_BYTES_EACH && total + size <= MAX_BYTES;
    if (!fits || (used === undefined && sizes.size >= MAX_DEFINITIONS)) return false;
    if (used === undefined) log.warn({}, `Holding events for the unknown ${wanted}, for up to an hour.`);
    sizes.set(wanted, (used ?? 0) + size);
    total += size;
    if (wanted.startsWith("agent ") && awaited.size < MAX_VISITORS_REMEMBERED) awaited.set(vid, wanted);
    return true;
  }

  /** Returns the number of events that `work` was given. Each of its steps can be repeated, or shared among servers. */
  async function drain(wanted: string, before: number, work?: (page: HeldBatch[]) => Promise<void>) {
    let events = 0;
    for (let page = await store.held(wanted, before); page.length; page = await store.held(wanted, before)) {
      await work?.(page);
      const ids = page.map(({ id }) => id);
      if (await store.dropHeld(wanted, ids))
        for (const { batch } of page) events += sizeOf(JSON.parse(batch));
      for (const { vid } of page) if (awaited.get(vid) === wanted) awaited.delete(vid);
      await new Promise(setImmediate);
    }
    return events;
  }

  async function count(page: HeldBatch[]) {
    const events = page.flatMap(({ batch, at }) => live.current.readBatches.reread(JSON.parse(batch), at));
    if (!events.length) return;
    await store.add(events);
    await store.amend(events);
  }

  async function refuseOld(wanted: string) {
    const events = await drain(wanted, Date.now() - HOLD_MS);
    if (!events) return;
    meters.events.expired += events;
    const fate = wanted.startsWith("weights")
      ? "They stay under the weights of that time"
      : "They are refused for it";
    log.error({ events }, `${counted(events, "event")} waited an hour for the unknown ${wanted}. ${fate}.`);
  }

  return {
    awaited,

    /** Resolves once they are durable, with the number of events that there was room for. */
    async keep(waiting: Waiting[], now: number) {
      const kept: HeldBatch[] = [];
      let events = 0;
      for (const part of waiting) {
        const batch = toHeld(part, now);
        if (takeRoom(batch)) {
          kept.push(batch);
          events += sizeOf(part.envelope);
        } else {
          const which = sizes.has(part.wanted) ? `the unknown ${part.wanted}` : "unknown definitions";
          log.error({}, `No room to hold more events for ${which}. They are refused for it.`);
        }
      }
      if (kept.length) await store.hold(kept);
      meters.events.held += events;
      return events;
    },

    /** Counts the events whose definitions have come, and gives up on those that have waited too long. */
    async settle() {
      const groups = await store.heldGroups();
      sizes = new Map(groups.map(({ wanted, size }) => [wanted, size]));
      total = groups.reduce((sum, { size }) => sum + size, 0);
      if (!groups.length) awaited.clear();
      for (const { wanted, at } of groups) {
        if (live.current.readBatches.has(wanted)) {
          const events = await drain(wanted, Number.MAX_SAFE_INTEGER, count);
          if (events)
            log.info({ events }, `Counted ${counted(events, "event")} that waited for the ${wanted}.`);
        } else if (at < Date.now() - HOLD_MS - REFUSAL_STEP_MS) await refuseOld(wanted);
      }
    },
  };
}

export type Hold = ReturnType<typeof createHold>;
