import type { Context, Env, MiddlewareHandler } from "hono";
import { z } from "zod";
import type { Option } from "../../results/reporting/request.ts";
import { parseBody } from "./body-limit.ts";
import { Refused } from "./failure.ts";

// A route declares what it reads with these middlewares, and gets it from `c.req.valid()`. The declaration
// becomes part of the route's type, which is how the dashboard's calls are checked.

/** Reads a query parameter, or else its `x-mpath-` header. */
export const optionsOf =
  ({ req }: Context): Option =>
  (name) =>
    req.query(name) ?? req.header(`x-mpath-${name}`);

type QueryInput<Name extends string> = { query: Partial<Record<Name, string>> };

type QueryMiddleware<Name extends string> = MiddlewareHandler<
  Env,
  string,
  { in: QueryInput<Name>; out: QueryInput<Name> }
>;

function declareQuery<Name extends string>(
  names: readonly Name[],
  readerOf: (c: Context) => Option,
): QueryMiddleware<Name> {
  return async (c, next) => {
    const read = readerOf(c);
    const given = names.map((name) => [name, read(name)]).filter(([, value]) => value !== undefined);
    c.req.addValidatedData("query", Object.fromEntries(given));
    await next();
  };
}

/** Query parameters, all of them optional. */
export const queryParameters = <const Name extends string>(names: readonly Name[]) =>
  declareQuery(names, (c) => (name) => c.req.query(name));

/** Query parameters that may also come as `x-mpath-` headers. */
export const queryOptions = <const Name extends string>(names: readonly Name[]) =>
  declareQuery(names, optionsOf);

/** A JSON body. Hono's own validator skips one that lacks a JSON content type, which is what `curl -d` sends. */
export function jsonBody<Schema extends z.ZodType<object>>(
  schema: Schema,
): MiddlewareHandler<Env, string, { in: { json: z.input<Schema> }; out: { json: z.output<Schema> } }> {
  return async (c, next) => {
    try {
      c.req.addValidatedData("json", schema.parse(parseBody(await c.req.text())));
    } catch (error) {
      if (error instanceof SyntaxError) throw new Refused(400, error.message);
      if (error instanceof z.ZodError) throw new Refused(400, z.prettifyError(error));
      throw error;
    }
    await next();
  };
}
