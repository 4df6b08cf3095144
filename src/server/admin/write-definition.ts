import type { Context } from "hono";
import { ProjectError } from "../../project/problems.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { Refused } from "../http/failure.ts";
import { queryParameters } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import type { Note } from "./commit.ts";
import type { Resource } from "./resources.ts";
import { type Edit, save } from "./save.ts";
import { checkPrecondition, preconditionOf, tagOf, type View } from "./views.ts";

const MAX_COMMENT_LENGTH = 1000;

export const commentParameter = queryParameters(["comment"]);

interface Write {
  view: View;
  change: Edit["change"];
  /** From the query. A header may give it instead. */
  comment: string | undefined;
  defaultComment?: string;
  /** If the change leaves a mistake in a file that is set aside, it is made to the last good state instead. */
  triesLastGood?: boolean;
}

/** What the history says about a request's change. */
export function noteOf(c: Context<Env>, given: string | undefined, defaultComment = ""): Note {
  const comment = given || c.req.header("x-waxwing-comment") || defaultComment;
  if (comment.length > MAX_COMMENT_LENGTH)
    throw new Refused(400, `A comment has at most ${MAX_COMMENT_LENGTH} characters`);
  return { comment, source: c.req.header("x-waxwing-csrf") ? "dashboard" : "api" };
}

/** Saves a change if the request's preconditions hold, and answers with the new state and its ETag. */
export async function writeDefinition(c: Context<Env>, { live, log }: Services, write: Write) {
  demandAdmin(c);
  const { view, change } = write;
  const note = noteOf(c, write.comment, write.defaultComment);
  const exists = (resource: Resource) => !!resource.mistakes || view.pick(c, resource) !== undefined;
  const attempt = (asServed: boolean) => {
    const edit: Edit = {
      open: () => view.open(c, asServed),
      change(resource) {
        checkPrecondition(preconditionOf(c), exists(resource) ? tagOf(c, view, resource) : undefined);
        return change(resource);
      },
    };
    return save(live, [edit], note);
  };
  const { saved, warnings } = await attempt(false).catch(async (error) => {
    const mayHelp =
      write.triesLastGood && error instanceof ProjectError && (await view.open(c, true)).isLastGood;
    if (!mayHelp) throw error;
    return attempt(true);
  });
  const { before, after, revision } = saved[0] as (typeof saved)[number];
  log.info({ resource: after.id, revision }, `Saved ${after.id}.`);
  c.header("ETag", tagOf(c, view, after));
  const data: unknown = view.pick(c, after) ?? null;
  return c.json({ status: 200, data, created: !exists(before), revision, warnings }, 200);
}
