import type { Context } from "hono";
import { Cursor } from "../../project/files/cursor.ts";
import { JsonDocument } from "../../project/files/json-document.ts";
import { decodeText } from "../../project/files/read-text.ts";
import { formatProblem } from "../../project/problems.ts";
import { Refused } from "../http/failure.ts";
import { checkCode, etagOf, type Resource } from "./resources.ts";

// How a request names a definition, gives a new one, and says which version it knows.

export type Fields = Record<string, unknown>;

/** The part of a resource that a route stands for. */
export interface View {
  open(c: Context): Promise<Resource>;
  pick(c: Context, resource: Resource): unknown;
  put(c: Context, resource: Resource, part: unknown): unknown;
  /** The field of the body that must agree with the route's code. */
  field?: string;
}

export const codeIn = (c: Context) => checkCode(c.req.param("code") ?? "");

export const whole = {
  pick: (_: Context, { value }: Resource) => value,
  put: (_: Context, __: Resource, part: unknown) => part,
};

export function itemIn(open: View["open"]): View {
  const listOf = ({ value }: Resource) => (Array.isArray(value) ? (value as Fields[]) : []);
  const indexIn = (c: Context, resource: Resource) =>
    listOf(resource).findIndex((item) => String(item?.code).trim() === codeIn(c));
  return {
    open,
    field: "code",
    pick: (c, resource) => listOf(resource)[indexIn(c, resource)],
    put(c, resource, part) {
      const index = indexIn(c, resource);
      return listOf(resource).toSpliced(
        index < 0 ? Infinity : index,
        1,
        ...(part === undefined ? [] : [part as Fields]),
      );
    },
  };
}

/** JSON with comments and trailing commas, as people paste it. */
export async function readBody(c: Context, field?: string) {
  const text = decodeText(new Uint8Array(await c.req.arrayBuffer()), "body");
  const document = new JsonDocument("body", typeof text === "string" ? text : "");
  const problems = typeof text === "string" ? document.problems : [text];
  if (problems.length) throw new Refused(400, problems.map(formatProblem).join("\n"), { problems });
  const { value } = document;
  if (!value || typeof value !== "object" || (field && Array.isArray(value)))
    throw new Refused(400, `The body must be a JSON object${field ? "" : " or list"}`);
  if (!field) return { value };
  const named = Cursor.at(document).get(field);
  if (named.value !== undefined && named.code !== codeIn(c))
    throw new Refused(400, `The body's "${field}" is not "${codeIn(c)}", which the URL names`);
  // A text with comments of its own is worth keeping as it is.
  const verbatim =
    named.value === codeIn(c) && /^\s*\/[/*]|[,[{]\s+\/[/*]/m.test(document.source)
      ? document.source
      : undefined;
  return { value: { [field]: "", ...value, ...{ [field]: codeIn(c) } } as Fields, verbatim };
}

/** A file's tag follows its text, so that an edit to a comment is noticed too. */
export const tagOf = (c: Context, view: View, resource: Resource) =>
  etagOf(resource.kind ? resource.text : view.pick(c, resource));

export function checkPreconditions(c: Context, view: View, resource: Resource) {
  const exists = view.pick(c, resource) !== undefined;
  const expected = c.req.header("if-match");
  if (expected && !(exists && (expected === "*" || expected.includes(tagOf(c, view, resource)))))
    throw new Refused(
      412,
      "Someone else has changed this since you read it. Read it again, and repeat your change",
    );
  if (exists && c.req.header("if-none-match") === "*") throw new Refused(412, "This code is already in use");
}
