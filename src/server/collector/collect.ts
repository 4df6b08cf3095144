import type { IncomingMessage, ServerResponse } from "node:http";
import { type Allowance, MAX_UNCOUNTED_GOALS, MAX_VISITOR_EVENTS } from "../../results/store/allowances.ts";
import type { EventGate } from "../access/gate.ts";
import { answer } from "../http/answer.ts";
import { MAX_BODY_BYTES, parseBody, tooLarge } from "../http/body-limit.ts";
import { RETRY_LATER } from "../http/failure.ts";
import type { Services } from "../services.ts";
import { createAdmission } from "./admission.ts";
import { MAX_BATCHES } from "./batches.ts";

const MAX_REJECTIONS_LISTED = 20;

const NO_ROOM: Record<Allowance, string> = {
  events: `its visitor has ${MAX_VISITOR_EVENTS} events already`,
  uncounted: `its visitor has ${MAX_UNCOUNTED_GOALS} goals already that do not count`,
};

const PREFLIGHT = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Methods": "POST",
  "Access-Control-Allow-Headers": "*",
  "Access-Control-Max-Age": "86400",
};

/** Collects a request's body, and calls one of the two functions, once. */
function receiveBody(
  request: IncomingMessage,
  onBody: (chunks: Buffer[], size: number) => void,
  onTooLarge: () => void,
) {
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return onTooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("data", (chunk: Buffer) => {
    // The rest of a refused body is read and dropped, until it ends or the server's request timeout passes.
    if (size > MAX_BODY_BYTES) return;
    size += chunk.length;
    if (size > MAX_BODY_BYTES) onTooLarge();
    else chunks.push(chunk);
  });
  request.on("end", () => {
    if (size <= MAX_BODY_BYTES) onBody(chunks, size);
  });
}

/** Most bodies arrive in one chunk, which needs no copy. */
const textOf = (chunks: Buffer[]) =>
  (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString();

const lengthOf = (list: unknown) => (Array.isArray(list) ? list.length : 0);

const countEvents = (body: unknown) =>
  (Array.isArray(body) ? body : [body]).reduce(
    (sum, batch) => sum + lengthOf(batch?.events) + lengthOf(batch?.leftOut),
    0,
  );

/** The collector. It takes nearly all the traffic, so it answers Node's requests itself, without the router. */
export function collector({ live, store, log, meters, vitals, hold }: Services, eventGate: EventGate) {
  const admit = createAdmission();

  async function collect(text: string, response: ServerResponse) {
    let body: unknown;
    try {
      body = parseBody(text);
    } catch (error) {
      return answer(response, { status: 400, err: (error as Error).message });
    }
    if (Array.isArray(body) && body.length > MAX_BATCHES)
      return answer(response, { status: 413, err: `The body has more than ${MAX_BATCHES} batches` });

    const refusal = eventGate(response.req, countEvents(body));
    if (refusal) return answer(response, refusal.body, refusal.headers);

    // Events are read against the agents' past, which is in the database.
    if (!store.isOpen()) await store.ping();
    const now = Date.now();
    const userAgent = response.req.headers["user-agent"];
    const read = () => live.current.readBatches(body, now, userAgent, hold.awaited);
    let reading = read();
    // The script may come from another process, which has loaded a new definition before this one has.
    if (reading.waiting.length) {
      await live.catchUp();
      reading = read();
    }
    const { events, outOfRange, rejections, waiting } = reading;
    const held = waiting.length ? await hold.keep(waiting, now) : 0;
    const rejected = rejections.slice(0, MAX_REJECTIONS_LISTED).map(({ at, cause }) => ({ at, cause }));
    const mistake = rejections.find(({ kind }) => kind === "malformed");
    meters.events.rejected += rejections.length;
    if (outOfRange.length) await store.add(outOfRange);
    if (mistake && !events.length)
      return answer(response, { status: 400, err: `${mistake.at}: ${mistake.cause}`, rejected });

    const refused = events.length ? await store.add(events) : [];
    if (events.length) vitals.noteWrite(true);
    for (const { id, allowance } of refused.slice(0, MAX_REJECTIONS_LISTED - rejected.length))
      rejected.push({ at: `id ${id}`, cause: NO_ROOM[allowance] });
    const accepted = events.length - refused.length;
    meters.events.accepted += accepted;
    meters.events.rejected += refused.length;
    meters.call("webactions");
    for (const { kind } of events) {
      if (kind === "selection") meters.call("decisions");
      if (kind === "goal") meters.call("goals");
    }
    answer(response, { status: 200, accepted, rejected }, held ? { "Waxwing-Held": `${held}` } : undefined);
  }

  return (request: IncomingMessage, response: ServerResponse) => {
    if (request.method === "OPTIONS") {
      response.writeHead(204, PREFLIGHT).end();
      return;
    }
    if (request.method !== "POST")
      return answer(response, { status: 405, err: "Send events with POST" }, { Allow: "POST, OPTIONS" });
    const since = performance.now();

    const onBody = async (chunks: Buffer[], size: number) => {
      try {
        await admit(size, () => collect(textOf(chunks), response));
      } catch (error) {
        log.error({}, `Could not store events: ${(error as Error).message}`);
        meters.failed("database");
        vitals.noteWrite(false);
        answer(
          response,
          { status: 503, err: "The events could not be stored; send them again" },
          RETRY_LATER,
        );
      }
      meters.answered("events", response.statusCode, since);
    };
    const onTooLarge = () => {
      answer(response, { status: 413, err: tooLarge(MAX_BODY_BYTES) });
      meters.answered("events", 413, since);
    };
    receiveBody(request, onBody, onTooLarge);
  };
}
