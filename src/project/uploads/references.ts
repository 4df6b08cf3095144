import { replaceUploads, takesUploads } from "../../core/uploads.ts";
import { type Markup, parseHtml } from "../syntax/markup.ts";

/** By action, the fields that are an address, a `srcset` or CSS. What they refer to is checked and published. */
const ADDRESS_FIELDS = new Map<unknown, string[]>([
  ["wa-css", ["css"]],
  ["wa-set-image", ["src"]],
]);

/** Text in which `upload:` is an address, and the keys that lead to it from its action. */
export interface Holder {
  path: (string | number)[];
  text: string;
}

function addressesIn(node: Markup): string[] {
  if (typeof node === "string") return [];
  const own = Object.entries(node.attributes).flatMap(([name, value]) => (takesUploads(name) ? value : []));
  return [...own, ...node.children.flatMap(addressesIn)];
}

function addressesInHtml(html: unknown): string[] {
  if (typeof html !== "string") return [];
  const { nodes, css } = parseHtml(html);
  return [...nodes.flatMap(addressesIn), ...css];
}

/** Takes an action that may have failed its schema, so that one mistake does not hide the next. */
export function holdersIn(action: unknown): Holder[] {
  const fields: Record<string, unknown> = Object(action);
  const { module, name, value, style, html, edits } = fields;
  const holders: Holder[] = [];
  const add = (text: unknown, ...path: Holder["path"]) =>
    typeof text === "string" && holders.push({ path, text });

  for (const key of ADDRESS_FIELDS.get(module) ?? []) add(fields[key], key);
  if (typeof name === "string" && takesUploads(name.trim())) add(value, "value");
  for (const [key, declared] of Object.entries(style ?? {})) add(declared, "style", key);
  for (const text of addressesInHtml(html)) add(text, "html");
  for (const [index, edit] of (Array.isArray(edits) ? edits : []).entries())
    for (const text of addressesInHtml(edit?.html)) add(text, "edits", index, "html");
  return holders;
}

export function uploadsNamedIn(text: string): string[] {
  const names: string[] = [];
  replaceUploads(text, (name) => {
    names.push(name);
    return "";
  });
  return names;
}
