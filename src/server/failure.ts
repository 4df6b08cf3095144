import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";

/** The one shape of an error answer. */
export const failure = (c: Context, status: ContentfulStatusCode, err: string, more: object = {}) =>
  c.json({ status, err, ...more }, status);
