import { createTwoFilesPatch } from "diff";
import { Hono } from "hono";
import { revisionsOf } from "../../project/editing/revisions.ts";
import { JsonDocument } from "../../project/files/json-document.ts";
import type { Env } from "../access/authorize.ts";
import { Refused, success } from "../http/failure.ts";
import { queryParameters } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { keepDiskState } from "./commit.ts";
import { withLock } from "./lock.ts";
import type { Resource } from "./resources.ts";
import type { View } from "./views.ts";
import { commentParameter, writeDefinition } from "./write-definition.ts";

const MAX_REVISIONS_LISTED = 200;
const MAX_DIFF_MS = 2000;

/** Listing, comparing and restoring the earlier states of one definition. */
export function revisionRoutes(services: Services, view: View) {
  const { dir } = services.live.current.project;

  async function revisionAt({ id }: Resource, number: string) {
    const revision = /^\d{1,9}$/.test(number) ? await revisionsOf(dir, id).get(Number(number)) : undefined;
    if (!revision) throw new Refused(404, "There is no such revision");
    return revision;
  }

  async function textToCompare(resource: Resource, against: string) {
    if (against === "current") return resource.text;
    if (against === "0") return "";
    return (await revisionAt(resource, against)).text;
  }

  return new Hono<Env>()
    .get("/revisions", async (c) => {
      // A read-only folder has no revisions to add to.
      await withLock(dir, async (failure) => failure || keepDiskState(dir, await view.open(c))).catch(
        () => {},
      );
      const revisions = revisionsOf(dir, (await view.open(c)).id);
      const numbers = (await revisions.numbers()).slice(0, MAX_REVISIONS_LISTED);
      const found = await Promise.all(numbers.map((number) => revisions.get(number)));
      const listed = found
        .filter((revision) => revision !== undefined)
        .map(({ text, ...revision }) => ({ ...revision, deleted: text === undefined }));
      return success(c, listed);
    })

    .get("/revisions/:number", queryParameters(["against"]), async (c) => {
      const resource = await view.open(c);
      const revision = await revisionAt(resource, c.req.param("number"));
      const { against = String(revision.number - 1) } = c.req.valid("query");
      const diff = createTwoFilesPatch(
        against,
        String(revision.number),
        (await textToCompare(resource, against)) ?? "",
        revision.text ?? "",
        undefined,
        undefined,
        { timeout: MAX_DIFF_MS },
      );
      return success(c, { ...revision, diff: diff ?? "The two differ too much to compare." });
    })

    .post("/revisions/:number/restore", commentParameter, (c) => {
      const number = c.req.param("number");
      return writeDefinition(c, services, {
        view,
        comment: c.req.valid("query").comment,
        defaultComment: `Restored revision ${number}`,
        async change(resource) {
          const { text } = await revisionAt(resource, number);
          if (text === undefined)
            throw new Refused(400, "This revision is a deletion. Restore the one before it");
          return { value: new JsonDocument(resource.file, text).value, verbatim: text };
        },
      });
    });
}
