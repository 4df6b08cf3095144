import { addedBy } from "./added.ts";
import { ACTION_NAMES, type WrittenAction } from "./editor.ts";
import type { TextEdit } from "./text-edits.ts";

const MAX_QUOTED = 60;

const PROPERTY_NAMES: Record<string, string> = {
  color: "text colour",
  "background-color": "background",
  "border-color": "border colour",
  "border-radius": "corners",
  "font-family": "font",
  "font-size": "size",
  "font-weight": "weight",
  "text-align": "alignment",
};

const ATTRIBUTE_NAMES: Record<string, string> = {
  href: "link",
  src: "image",
  alt: "description",
  value: "label",
};

const POSITIONS: Record<string, string> = {
  before: "before",
  after: "after",
  prepend: "at the start of",
  append: "at the end of",
};

const collapse = (text: unknown) => String(text).replace(/\s+/g, " ").trim();

export function shorten(text: string, length = MAX_QUOTED) {
  const characters = [...collapse(text)];
  return characters.length > length
    ? `${characters
        .slice(0, length - 1)
        .join("")
        .trimEnd()}…`
    : characters.join("");
}

/** Without isolates, two quotations that run from right to left would change places around their arrow. */
const isolated = (text: string) =>
  /[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(text) ? `\u2068${text}\u2069` : text;

const quote = (text: unknown) => `“${isolated(shorten(String(text)))}”`;

const textIn = (html: unknown) => collapse(String(html).replace(/<[^>]*>/g, "")).replaceAll("&amp;", "&");

/** "upload:mug-3fa9c1d2e4b5a697.png" is "mug.png" to whoever chose it. */
export const fileNameOf = (address: unknown) =>
  String(address).startsWith("data:")
    ? "an embedded image"
    : shorten(String(address).replace(/^upload:|^.*\/|[?#].*|-[\da-f]{16}(?=\.)/g, ""));

function describeEdit({ find, at, node, text, html }: TextEdit) {
  const written = text ?? textIn(html);
  if (at) return `${quote(written)} added${node ? "" : ` at the ${at}`}`;
  if (find === "\n") return "line break removed";
  const marks = { "<b>": "bold", "<i>": "italic", "<a ": "link", "<br>": "line break", "<span": "plain" };
  const formats = Object.entries(marks).flatMap(([tag, name]) => (html?.includes(tag) ? name : []));
  if (formats.length && written === collapse(find)) return `${quote(find)} ${formats.join(", ")}`;
  return written.trim() ? `${quote(find)} → ${quote(written)}` : `${quote(find)} removed`;
}

function describeWords({ was, now, edits }: WrittenAction) {
  // A long text would be cut off before the words that changed.
  const fits =
    typeof was === "string" && typeof now === "string" && Math.max(was.length, now.length) <= MAX_QUOTED;
  // In the dashboard, someone may be halfway through typing these.
  if (!Array.isArray(edits) || !edits.every(Boolean)) return "";
  return fits && was !== now
    ? `${quote(was)} → ${quote(now)}`
    : (edits as TextEdit[]).map(describeEdit).join("; ");
}

function describeDeclaration([name, value]: [string, unknown]) {
  const image = /url\("?([^")]*)/.exec(String(value))?.[1];
  if (image) return `background → ${fileNameOf(image)}`;
  return `${PROPERTY_NAMES[name] ?? name.replaceAll("-", " ")} ${shorten(String(value), 30)}`;
}

function describeClasses({ add = [], remove = [] }: WrittenAction) {
  const list = (verb: string, names: unknown) => {
    const joined = collapse([names].flat().join(" "));
    return joined ? `${verb} class ${joined}` : [];
  };
  return [list("gets", add), list("loses", remove)].flat().join(", ");
}

function describeChange(action: WrittenAction): string {
  const position = POSITIONS[String(action.position ?? "after")];
  switch (action.module) {
    case "wa-set-text":
      return `${action.was ? `${quote(action.was)} ` : ""}→ ${quote(action.text)}`;
    case "wa-edit-text":
      return describeWords(action);
    case "wa-set-html":
      return `→ ${quote(textIn(action.html))}`;
    case "wa-set-image":
      return `replaced by ${fileNameOf(action.src)}`;
    case "wa-set-attr": {
      if (action.name === "required" && action.value === null) return "no longer required";
      const name = ATTRIBUTE_NAMES[String(action.name)] ?? action.name;
      return action.value === null ? `${name} removed` : `${name} → ${shorten(String(action.value))}`;
    }
    case "wa-set-class":
      return describeClasses(action);
    case "wa-set-style":
      return Object.entries(action.style ?? {})
        .map(describeDeclaration)
        .join(", ");
    case "wa-hide":
      return "hidden";
    case "wa-show":
      return "shown";
    case "wa-insert": {
      if (addedBy(action.html)?.startsWith("copy")) return "duplicated";
      const text = textIn(action.html);
      return `${text ? quote(text) : "new content"} added ${position} it`;
    }
    case "wa-move":
      return `moved ${position} ${action.targetLabel ?? action.target}`;
    case "wa-css":
      return /url\(/.test(String(action.css)) ? describeDeclaration(["", action.css]) : "";
    case "wa-redirect":
      return `to ${action.url}`;
    default:
      return "";
  }
}

/**
 * An action in a marketer's words.
 *
 * @example
 * describeAction({ module: "wa-hide", selector: ".promo", label: "Banner" }); // ["Banner", "hidden"]
 */
export function describeAction(action: WrittenAction): [subject: string, change: string] {
  const isCode = action.module === "wa-script";
  const subject = action.label ?? ((!isCode && action.selector) || ACTION_NAMES[action.module]);
  const widths = Array.isArray(action.widths) ? ` (${action.widths.join(" and ")} only)` : "";
  return [String(subject), describeChange(action) + widths];
}

export const actionInWords = (action: WrittenAction) => describeAction(action).filter(Boolean).join(": ");
