import { Hono } from "hono";
import { cors } from "hono/cors";
import type { Services } from "./app.ts";
import { MOST_BATCHES } from "./batches.ts";
import { limitBody } from "./body-limit.ts";
import { failure } from "./failure.ts";

const MOST_REJECTIONS_LISTED = 20;

/** The collector. */
export const eventRoutes = ({ live, store, log }: Services) =>
  new Hono()
    .use(cors({ allowMethods: ["POST"], maxAge: 86_400 }))
    .post("/", limitBody, async (c) => {
      let body: unknown;
      try {
        body = JSON.parse(await c.req.text());
      } catch (error) {
        return failure(c, 400, `The body is not valid JSON: ${(error as Error).message}`);
      }
      if (Array.isArray(body) && body.length > MOST_BATCHES)
        return failure(c, 413, `The body has more than ${MOST_BATCHES} batches`);

      const { events, rejections } = live.current.readBatches(body, Date.now());
      const rejected = rejections.slice(0, MOST_REJECTIONS_LISTED).map(({ at, cause }) => ({ at, cause }));
      const mistake = rejections.find(({ malformed }) => malformed);
      if (mistake && !events.length) return failure(c, 400, `${mistake.at}: ${mistake.cause}`, { rejected });
      try {
        if (events.length) await store.add(events);
      } catch (error) {
        log(`Could not store events: ${(error as Error).message}`);
        c.header("Retry-After", "5");
        return failure(c, 503, "The events could not be stored; send them again");
      }
      return c.json({ status: 200, accepted: events.length, rejected });
    })
    .all("/", (c) => {
      c.header("Allow", "POST, OPTIONS");
      return failure(c, 405, "Send events with POST");
    });
