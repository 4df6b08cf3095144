import { createTwoFilesPatch } from "diff";
import { type Context, Hono } from "hono";
import { revisionsOf } from "../../project/editing/revisions.ts";
import { JsonDocument } from "../../project/files/json-document.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { Refused, success } from "../http/failure.ts";
import type { Services } from "../services.ts";
import { documentsOf, fileResource, NAME_FIELDS, type Resource, settingsResource } from "./resources.ts";
import { type Edit, keepDiskState, save, withLock } from "./save.ts";
import {
  checkPreconditions,
  codeIn,
  type Fields,
  itemIn,
  readBody,
  tagOf,
  type View,
  whole,
} from "./views.ts";

const MAX_DEFINITION_BYTES = 1024 * 1024;
const MAX_COMMENT_LENGTH = 1000;
const REVISIONS_LISTED = 200;

/** The parts of waxwing.json, by route: their key, and the route of one item. */
const SECTIONS = {
  goals: ["goals", "goal"],
  audiences: ["audiences", "audience"],
  "targeting-rules": ["rules"],
  "visitor-features": ["traits"],
};

/** Reading and writing agents, flags and the settings' lists, and their revisions. */
export function definitionRoutes({ live, log }: Services) {
  const { dir } = live.current.project;
  const app = new Hono<Env>();

  function existing(c: Context, view: View, resource: Resource) {
    const part = view.pick(c, resource);
    if (part === undefined) throw new Refused(404, `There is nothing with the code "${codeIn(c)}" here`);
    return part;
  }

  async function write(c: Context<Env>, view: View, change: Edit["change"], usualComment = "") {
    demandAdmin(c);
    const comment = c.req.query("comment") || c.req.header("x-waxwing-comment") || usualComment;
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
    return c.json({
      status: 200,
      data: view.pick(c, after) ?? null,
      created: view.pick(c, before) === undefined,
      revision,
      warnings,
    });
  }

  function addView(path: string, view: View) {
    app.get(path, async (c) => {
      const resource = await view.open(c);
      c.header("ETag", tagOf(c, view, resource));
      return success(c, existing(c, view, resource));
    });
    app.on(view.field ? ["PUT", "PATCH"] : ["PUT"], path, limitBody(MAX_DEFINITION_BYTES), async (c) => {
      demandAdmin(c);
      const { value, verbatim } = await readBody(c, view.field);
      return write(c, view, async (resource) => {
        const old = view.pick(c, resource) as Fields | undefined;
        if (c.req.method === "PUT") {
          const part = old?.$schema && resource.kind ? { $schema: old.$schema, ...value } : value;
          return { value: view.put(c, resource, part), verbatim: old ? undefined : verbatim };
        }
        const fields = Object.entries({ ...(existing(c, view, resource) as Fields), ...value });
        return {
          value: view.put(
            c,
            resource,
            Object.fromEntries(fields.filter(([key]) => (value as Fields)[key] !== null)),
          ),
        };
      });
    });
    if (view.field)
      app.delete(path, (c) =>
        write(c, view, async (resource) => ({
          value: existing(c, view, resource) && view.put(c, resource, undefined),
        })),
      );
  }

  function addRevisions(path: string, view: View) {
    async function revisionAt({ id }: Resource, number = "") {
      const revision = /^\d{1,9}$/.test(number) ? await revisionsOf(dir, id).get(Number(number)) : undefined;
      if (!revision) throw new Refused(404, "There is no such revision");
      return revision;
    }

    app.get(`${path}/revisions`, async (c) => {
      // A read-only folder has no revisions to add to.
      await withLock(dir, async () => keepDiskState(dir, await view.open(c))).catch(() => {});
      const revisions = revisionsOf(dir, (await view.open(c)).id);
      const listed = await Promise.all(
        (await revisions.numbers()).slice(0, REVISIONS_LISTED).map(revisions.get),
      );
      return success(
        c,
        listed.flatMap((revision) =>
          revision ? { ...revision, text: undefined, deleted: revision.text === undefined } : [],
        ),
      );
    });
    app.get(`${path}/revisions/:number`, async (c) => {
      const resource = await view.open(c);
      const revision = await revisionAt(resource, c.req.param("number"));
      const against = c.req.query("against") ?? String(revision.number - 1);
      const other =
        against === "current"
          ? resource.text
          : against === "0"
            ? ""
            : (await revisionAt(resource, against)).text;
      const diff = createTwoFilesPatch(
        against,
        String(revision.number),
        other ?? "",
        revision.text ?? "",
        undefined,
        undefined,
        { timeout: 2000 },
      );
      return success(c, { ...revision, diff: diff ?? "The two differ too much to compare." });
    });
    app.post(`${path}/revisions/:number/restore`, (c) =>
      write(
        c,
        view,
        async (resource) => {
          const { text } = await revisionAt(resource, c.req.param("number"));
          if (text === undefined)
            throw new Refused(400, "This revision is a deletion. Restore the one before it");
          return { value: new JsonDocument(resource.file, text).value, verbatim: text };
        },
        `Restored revision ${c.req.param("number")}`,
      ),
    );
  }

  for (const kind of ["agent", "flag"] as const) {
    const view = {
      ...whole,
      field: NAME_FIELDS[kind],
      open: (c: Context) => fileResource(dir, kind, codeIn(c)),
    };
    app.get(`/${kind}s`, async (c) =>
      success(
        c,
        (await documentsOf(dir, kind)).flatMap(({ value }) => (value ? [value] : [])),
      ),
    );
    addView(`/${kind}s/${kind}/:code`, view);
    addRevisions(`/${kind}s/${kind}/:code`, view);
  }
  for (const [route, [key = "", item]] of Object.entries(SECTIONS)) {
    const view = { ...whole, open: () => settingsResource(dir, key, key === "traits" ? {} : []) };
    addView(`/${route}`, view);
    addRevisions(`/${route}`, view);
    if (item) addView(`/${route}/${item}/:code`, itemIn(view.open));
  }
  return app;
}
