import type { Context } from "hono";
import { Refused } from "../http/failure.ts";
import type { LiveProject } from "../live/live-project.ts";
import {
  checkCode,
  type FileKind,
  fileResource,
  NAME_FIELDS,
  type Resource,
  settingsResource,
  tagOfResource,
} from "./resources.ts";

// How a request names a definition, and says which version of it it knows.

export type Fields = Record<string, unknown>;

/** The part of a resource that a route stands for. */
export interface View {
  /** With `asServed`, a file that is set aside is read at its last good state. */
  open(c: Context, asServed?: boolean): Promise<Resource>;
  pick(c: Context, resource: Resource): unknown;
  /** The resource's value with this part in its place. `undefined` removes the part. */
  put(c: Context, resource: Resource, part: unknown): unknown;
  /** The field of the body that must agree with the route's code. */
  field?: string;
}

export const codeIn = (c: Context) => checkCode(c.req.param("code") ?? "");

const wholeResource: Pick<View, "pick" | "put"> = {
  pick: (_c, resource) => resource.value,
  put: (_c, _resource, part) => part,
};

/** An agent or a flag. */
export const fileView = (live: LiveProject, kind: FileKind): View => ({
  ...wholeResource,
  field: NAME_FIELDS[kind],
  open: (c, asServed) => fileResource(live.loaded, kind, codeIn(c), asServed),
});

/** One key of waxwing.json. */
export const sectionView = (live: LiveProject, key: string, empty: object): View => ({
  ...wholeResource,
  open: (_c, asServed) => settingsResource(live.loaded, key, empty, asServed),
});

/** One item of a list in waxwing.json. */
export function itemView(live: LiveProject, key: string): View {
  const listOf = ({ value }: Resource) => (Array.isArray(value) ? (value as Fields[]) : []);
  const indexIn = (c: Context, list: Fields[]) =>
    list.findIndex((item) => String(item?.code).trim() === codeIn(c));
  return {
    field: "code",
    open: (_c, asServed) => settingsResource(live.loaded, key, [], asServed),
    pick(c, resource) {
      const list = listOf(resource);
      return list[indexIn(c, list)];
    },
    put(c, resource, part) {
      const list = listOf(resource);
      const index = indexIn(c, list);
      if (part === undefined) return list.filter((_, position) => position !== index);
      return index < 0 ? [...list, part] : list.with(index, part as Fields);
    },
  };
}

export const tagOf = (c: Context, view: View, resource: Resource) =>
  tagOfResource(resource, view.pick(c, resource));

/** What a change is based on: the tag that was read, or that nothing exists yet. */
export interface Precondition {
  etag?: string;
  isNew?: boolean;
}

export const preconditionOf = ({ req }: Context): Precondition => ({
  etag: req.header("if-match"),
  isNew: req.header("if-none-match") === "*",
});

/** `tag` is that of the present state, if there is one. */
export function checkPrecondition({ etag, isNew }: Precondition, tag: string | undefined) {
  const isUnchanged = !etag || (tag && (etag === "*" || etag.includes(tag)));
  if (!isUnchanged)
    throw new Refused(
      412,
      "Someone else has changed this since you read it. Read it again, and repeat your change",
    );
  if (tag && isNew) throw new Refused(412, "This code is already in use");
}
