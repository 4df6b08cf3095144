import type { Context } from "hono";
import { Refused } from "../http/failure.ts";
import {
  checkCode,
  etagOf,
  type FileKind,
  fileResource,
  NAME_FIELDS,
  type Resource,
  settingsResource,
} from "./resources.ts";

// How a request names a definition, and says which version of it it knows.

export type Fields = Record<string, unknown>;

/** The part of a resource that a route stands for. */
export interface View {
  open(c: Context): Promise<Resource>;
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
export const fileView = (dir: string, kind: FileKind): View => ({
  ...wholeResource,
  field: NAME_FIELDS[kind],
  open: (c) => fileResource(dir, kind, codeIn(c)),
});

/** One key of waxwing.json. */
export const sectionView = (dir: string, key: string, empty: object): View => ({
  ...wholeResource,
  open: () => settingsResource(dir, key, empty),
});

/** One item of a list in waxwing.json. */
export function itemView(dir: string, key: string): View {
  const listOf = ({ value }: Resource) => (Array.isArray(value) ? (value as Fields[]) : []);
  const indexIn = (c: Context, list: Fields[]) =>
    list.findIndex((item) => String(item?.code).trim() === codeIn(c));
  return {
    field: "code",
    open: () => settingsResource(dir, key, []),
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

/** A file's tag follows its text, so that an edit to a comment is noticed too. */
export const tagOf = (c: Context, view: View, resource: Resource) =>
  etagOf(resource.kind ? resource.text : view.pick(c, resource));

export function checkPreconditions(c: Context, view: View, resource: Resource) {
  const exists = view.pick(c, resource) !== undefined;
  const expected = c.req.header("if-match");
  if (expected) {
    const isUnchanged = exists && (expected === "*" || expected.includes(tagOf(c, view, resource)));
    if (!isUnchanged)
      throw new Refused(
        412,
        "Someone else has changed this since you read it. Read it again, and repeat your change",
      );
  }
  if (exists && c.req.header("if-none-match") === "*") throw new Refused(412, "This code is already in use");
}
