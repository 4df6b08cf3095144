import type { Context, MiddlewareHandler } from "hono";
import { Cursor } from "../../project/files/cursor.ts";
import { JsonDocument } from "../../project/files/json-document.ts";
import { decodeText } from "../../project/files/read-text.ts";
import { formatProblem } from "../../project/problems.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { Refused } from "../http/failure.ts";
import { codeIn, type Fields, type View } from "./views.ts";

/** A comment at the start of a line, or after a comma or an opening bracket. */
const COMMENT = /^\s*\/[/*]|[,[{]\s+\/[/*]/m;

interface Body {
  value: object;
  /** The text as it was sent, if it has comments that a new file should keep. */
  verbatim?: string;
}

/** JSON with comments and trailing commas, as people paste it. */
async function readDocument(c: Context) {
  const refusal = (problems: JsonDocument["problems"]) =>
    new Refused(400, problems.map(formatProblem).join("\n"), { problems });
  const text = decodeText(new Uint8Array(await c.req.arrayBuffer()), "body");
  if (typeof text !== "string") throw refusal([text]);
  const document = new JsonDocument("body", text);
  if (document.problems.length) throw refusal(document.problems);
  return document;
}

async function readBody(c: Context, field: string | undefined): Promise<Body> {
  const document = await readDocument(c);
  const { value, source } = document;
  if (!value || typeof value !== "object" || (field && Array.isArray(value)))
    throw new Refused(400, `The body must be a JSON object${field ? "" : " or list"}`);
  if (!field) return { value };

  const code = codeIn(c);
  const named = Cursor.at(document).get(field);
  if (named.value !== undefined && named.code !== code)
    throw new Refused(400, `The body's "${field}" is not "${code}", which the URL names`);
  // The code comes first in the file, and in its clean form.
  const fields: Fields = { [field]: code, ...value };
  fields[field] = code;
  return { value: fields, verbatim: named.value === code && COMMENT.test(source) ? source : undefined };
}

/**
 * Reads a definition from the body. `Written` tells typed callers what to send; it is checked later, with the
 * whole project. They may leave `json` out to send a text with comments instead.
 */
export function definitionBody<Written>({
  field,
}: View): MiddlewareHandler<Env, string, { in: { json?: Written }; out: { json: Body } }> {
  return async (c, next) => {
    demandAdmin(c);
    c.req.addValidatedData("json", await readBody(c, field));
    await next();
  };
}
