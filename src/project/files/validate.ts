import type { z } from "zod";
import type { Path } from "../../core/conditions/parser.ts";
import { nearest, suggest } from "../../core/nearest.ts";
import type { JsonDocument } from "./json-document.ts";

const KINDS: Record<string, string> = {
  string: "text in quotes",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

function describe(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value && typeof value === "object") return "an object";
  return JSON.stringify(value).slice(0, 60);
}

function subjectOf(path: PropertyKey[] = []): string {
  const key = path.findLast((part) => typeof part === "string");
  if (key === undefined) return "The file";
  return typeof path.at(-1) === "number" ? `Each item of "${key}"` : `"${key}"`;
}

function describeLimit(origin: string, limit: string): string {
  if (origin === "string") return `have ${limit} characters`;
  if (origin === "array") return `have ${limit} items`;
  return `be ${limit}`;
}

const explain: z.core.$ZodErrorMap = (issue) => {
  const subject = subjectOf(issue.path);
  if (issue.input === undefined) return `${subject} is missing.`;
  if (issue.code === "invalid_type")
    return `${subject} must be ${KINDS[issue.expected] ?? issue.expected}, not ${describe(issue.input)}.`;
  if (issue.code === "invalid_key")
    return `The key ${subject} may have only letters, digits, dashes and underscores.`;
  if (issue.code === "too_small")
    return `${subject} must ${describeLimit(issue.origin, `at least ${issue.minimum}`)}.`;
  if (issue.code === "too_big")
    return `${subject} must ${describeLimit(issue.origin, `at most ${issue.maximum}`)}.`;
};

/** Checks a document against a schema, leaving every mistake in the document's problems. */
export function validate<Schema extends z.ZodType>(
  document: JsonDocument,
  schema: Schema,
): z.output<Schema> | undefined {
  if (document.value === undefined) return undefined;
  const result = schema.safeParse(document.value, { error: explain });
  if (result.success) return result.data;

  const misspelt = new Set<string>();
  for (const issue of result.error.issues) {
    if (issue.code !== "unrecognized_keys") continue;
    // Zod does not say which keys it knows, so `record` in schema/fields.ts lists them as the message.
    const known = issue.message.split(" ");
    for (const key of issue.keys.slice(0, 100)) {
      misspelt.add([...issue.path, nearest(key, known)].join("/"));
      document.complain([...(issue.path as Path), key], `Unknown key "${key}". ${suggest(key, known)}`, {
        key: true,
      });
    }
  }
  for (const issue of result.error.issues) {
    // A misspelt key is one mistake, although the right one is also missing.
    if (
      issue.code === "unrecognized_keys" ||
      (issue.message.includes("is missing") && misspelt.has(issue.path.join("/")))
    )
      continue;
    document.complain(issue.path as Path, issue.message, {
      key: issue.code === "invalid_key",
      offset: issue.code === "custom" ? issue.params?.offset : undefined,
    });
  }
  return undefined;
}
