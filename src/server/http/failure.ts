import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";

/** The one shape of an error answer. */
export const failure = (c: Context, status: ContentfulStatusCode, err: string, more: object = {}) =>
  c.json({ status, err, ...more }, status);

export const RETRY_LATER = { "Retry-After": "5" };

export const success = (c: Context, data: unknown, status: ContentfulStatusCode = 200) =>
  c.json({ status, data }, status);

/** The request was sound, and the database failed it. */
export class Unavailable extends Error {}

/** A request that is refused with a status of its own. */
export class Refused extends Error {
  readonly status: ContentfulStatusCode;
  readonly more: object;
  constructor(status: ContentfulStatusCode, message: string, more = {}) {
    super(message);
    this.more = more;
    this.status = status;
  }
}
