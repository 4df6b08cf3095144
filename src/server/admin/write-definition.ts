import type { Context } from "hono";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { Refused } from "../http/failure.ts";
import { queryParameters } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { type Edit, save } from "./save.ts";
import { checkPreconditions, tagOf, type View } from "./views.ts";

const MAX_COMMENT_LENGTH = 1000;

export const commentParameter = queryParameters(["comment"]);

interface Write {
  view: View;
  change: Edit["change"];
  /** From the query. A header may give it instead. */
  comment: string | undefined;
  defaultComment?: string;
}

/** Saves a change if the request's preconditions hold, and answers with the new state and its ETag. */
export async function writeDefinition(c: Context<Env>, { live, log }: Services, write: Write) {
  demandAdmin(c);
  const { view, change, defaultComment = "" } = write;
  const comment = write.comment || c.req.header("x-waxwing-comment") || defaultComment;
  if (comment.length > MAX_COMMENT_LENGTH)
    throw new Refused(400, `A comment has at most ${MAX_COMMENT_LENGTH} characters`);
  const { before, after, revision, warnings } = await save(live, {
    comment,
    source: c.req.header("x-waxwing-csrf") ? "dashboard" : "api",
    open: () => view.open(c),
    change(resource) {
      checkPreconditions(c, view, resource);
      return change(resource);
    },
  });
  log.info({ resource: after.id, revision }, `Saved ${after.id}.`);
  c.header("ETag", tagOf(c, view, after));
  const data: unknown = view.pick(c, after) ?? null;
  const created = view.pick(c, before) === undefined;
  return c.json({ status: 200, data, created, revision, warnings }, 200);
}
