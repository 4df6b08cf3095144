import type { Context, TypedResponse } from "hono";
import type { ClientErrorStatusCode, ServerErrorStatusCode } from "hono/utils/http-status";

/** Spelt out, since the type that `c.json` infers for a generic body is too long for a declaration file. */
type Success<Data> = Response & TypedResponse<{ status: 200; data: Data }, 200, "json">;

type ErrorStatus = ClientErrorStatusCode | ServerErrorStatusCode;

/** The one shape of an error answer. */
export const failure = (c: Context, status: ErrorStatus, err: string, more: object = {}) =>
  c.json({ status, err, ...more }, status);

export const RETRY_LATER = { "Retry-After": "5" };

/** The one shape of a good answer. `data` must be plain JSON: the dashboard takes its type as it is. */
export function success<Data>(c: Context, data: Data) {
  const response: Response = c.json({ status: 200, data }, 200);
  return response as Success<Data>;
}

/** The request was sound, and the database failed it. */
export class Unavailable extends Error {}

/** A request that is refused with a status of its own. */
export class Refused extends Error {
  readonly status: ErrorStatus;
  readonly more: object;
  constructor(status: ErrorStatus, message: string, more = {}) {
    super(message);
    this.more = more;
    this.status = status;
  }
}
