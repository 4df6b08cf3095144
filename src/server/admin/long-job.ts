import type { MiddlewareHandler } from "hono";
import { demandAdmin, type Env } from "../access/authorize.ts";

/** For a route that answers when its job is done, however long that takes. Only the admin may start one. */
export const longJob: MiddlewareHandler<Env> = async (c, next) => {
  demandAdmin(c);
  c.env.outgoing.setTimeout(0);
  await next();
};
