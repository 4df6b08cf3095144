import { type Context, Hono } from "hono";
import { ProjectError } from "../../project/problems.ts";
import type { Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { Refused, success } from "../http/failure.ts";
import { queryParameters } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { definitionBody } from "./definition-body.ts";
import type { Resource } from "./resources.ts";
import { codeIn, type Fields, tagOf, type View } from "./views.ts";
import { commentParameter, writeDefinition } from "./write-definition.ts";

export const MAX_DEFINITION_BYTES = 1024 * 1024;

/** Top-level keys to set. `null` removes one. */
type Patch<Written> = { [Key in keyof Written]?: Written[Key] | null };

function pickExisting(c: Context, view: View, resource: Resource) {
  if (resource.mistakes) throw new ProjectError(resource.mistakes);
  const part = view.pick(c, resource);
  if (part === undefined) throw new Refused(404, `There is nothing with the code "${codeIn(c)}" here`);
  return part;
}

function applyPatch(fields: Fields, patch: Fields): Fields {
  const merged = Object.entries({ ...fields, ...patch });
  return Object.fromEntries(merged.filter(([key]) => patch[key] !== null));
}

/**
 * GET and PUT. `Written` is the definition as its schema accepts it. GET answers with what is on disk, even
 * if that has a mistake, so that the mistake can be repaired. With `served=true` it answers with what visitors get.
 */
export const readAndReplaceRoutes = <Written>(services: Services, view: View) =>
  new Hono<Env>()
    .get("/", queryParameters(["served"]), async (c) => {
      await services.live.catchUp();
      const resource = await view.open(c, c.req.valid("query").served === "true");
      c.header("ETag", tagOf(c, view, resource));
      return success(c, pickExisting(c, view, resource) as Written);
    })

    .put("/", limitBody(MAX_DEFINITION_BYTES), commentParameter, definitionBody<Written>(view), (c) => {
      const { value, verbatim } = c.req.valid("json");
      return writeDefinition(c, services, {
        view,
        comment: c.req.valid("query").comment,
        async change(resource) {
          const old = view.pick(c, resource) as Fields | undefined;
          // A file keeps the `$schema` that gives a text editor its completions.
          const part = old?.$schema && resource.kind ? { $schema: old.$schema, ...value } : value;
          return { value: view.put(c, resource, part), verbatim: old ? undefined : verbatim };
        },
      });
    });

/** GET, PUT, PATCH and DELETE of something that has a code. */
export const itemRoutes = <Written>(services: Services, view: View) =>
  readAndReplaceRoutes<Written>(services, view)
    .patch(
      "/",
      limitBody(MAX_DEFINITION_BYTES),
      commentParameter,
      definitionBody<Patch<Written>>(view),
      (c) =>
        writeDefinition(c, services, {
          view,
          comment: c.req.valid("query").comment,
          // A mistake elsewhere in the file must not keep a test from being stopped.
          triesLastGood: true,
          async change(resource) {
            const old = pickExisting(c, view, resource) as Fields;
            return { value: view.put(c, resource, applyPatch(old, c.req.valid("json").value as Fields)) };
          },
        }),
    )

    .delete("/", commentParameter, (c) =>
      writeDefinition(c, services, {
        view,
        comment: c.req.valid("query").comment,
        async change(resource) {
          // Refuses to delete what is not there.
          if (!resource.mistakes) pickExisting(c, view, resource);
          return { value: view.put(c, resource, undefined) };
        },
      }),
    );
