import { isDeepStrictEqual } from "node:util";
import { getNodeValue, type Node, parseTree } from "jsonc-parser";
import { isContainer, printJson } from "./print-json.ts";

// jsonc-parser has edits of its own, but they reformat the lines that they touch, and drop the comments beside a
// removed key: https://github.com/microsoft/node-jsonc-parser/issues/10

const COMMENT_OR_COMMA = /\/\/.*|\/\*[\s\S]*?\*\/|,/g;
const COMMENT_START = /\/[/*]/;
/** Spaces and comments from the start of a text up to a line break. */
const REST_OF_LINE = /^(?:[ \t]|\/\*[\s\S]*?\*\/|\/\/.*)*(?=\n)/;
/** No-break and other typographic spaces, which project files may have and the parser refuses. */
const UNUSUAL_SPACE = /[\u00a0\u2000-\u200b\u3000]/g;

/** The file's text, and one level of its indentation. */
interface Source {
  text: string;
  unit: string;
}

/** The spaces and comments before a child of a list or object, or after its last child. */
interface Gap {
  /** What is on the line of the previous child, and stays with that child. */
  trailing: string;
  /** The rest, which stays with the next child. */
  leading: string;
  hasComma: boolean;
}

/** A child that a list or object is to have. */
interface Entry {
  /** Absent in a list. */
  key?: string;
  value: unknown;
  /** The index of the child that it was, unless it is new. */
  oldIndex?: number;
}

/** jsonc-parser's objects have no prototype, so they would never be deeply equal to ours. */
const plainValue = (node: Node) => JSON.parse(JSON.stringify(getNodeValue(node)));

const endOf = (node: Node) => node.offset + node.length;

const indentAt = (text: string, offset: number) =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";

/** Pairs each new item of a list with an old one: an equal one, or one with its code, or else the next left over. */
function listEntries(children: Node[], wanted: unknown[]): Entry[] {
  const before = children.map(plainValue);
  const codeOf = (item: unknown) => isContainer(item) && Reflect.get(item, "code");
  const tests = [
    isDeepStrictEqual,
    (a: unknown, b: unknown) => codeOf(a) && codeOf(a) === codeOf(b),
    (a: unknown, b: unknown) => !codeOf(a) && !codeOf(b),
  ];
  const unpaired = new Set(before.keys());
  const entries = wanted.map((value): Entry => ({ value }));
  for (const isSame of tests) {
    for (const entry of entries.filter(({ oldIndex }) => oldIndex === undefined)) {
      for (const index of unpaired) {
        if (!isSame(before[index], entry.value)) continue;
        entry.oldIndex = index;
        unpaired.delete(index);
        break;
      }
    }
  }
  return entries;
}

/** The keys that stay keep their order, and new ones follow. */
function objectEntries(children: Node[], wanted: Record<string, unknown>): Entry[] {
  const keys: string[] = children.map((property) => property.children?.[0]?.value);
  return [...new Set([...keys, ...Object.keys(wanted)])]
    .filter((key) => Object.hasOwn(wanted, key))
    .map((key) => ({
      key,
      value: wanted[key],
      oldIndex: keys.includes(key) ? keys.indexOf(key) : undefined,
    }));
}

/** One more than there are children. Commas are taken out, since the new children get their own. */
function gapsIn(text: string, node: Node): Gap[] {
  const children = node.children ?? [];
  const starts = [node.offset + 1, ...children.map(endOf)];
  return starts.map((start, index) => {
    const written = text.slice(start, children[index]?.offset ?? endOf(node) - 1);
    const gap = written.replace(COMMENT_OR_COMMA, (token) => (token === "," ? "" : token));
    const trailing = REST_OF_LINE.exec(gap)?.[0] ?? "";
    return { trailing, leading: gap.slice(trailing.length), hasComma: gap !== written };
  });
}

/** Starts a new line after a piece that ends in a line comment, which would otherwise swallow the next piece. */
function joinPieces(pieces: string[], gaps: Gap[], indent: string): string {
  const endsInComment = (piece = "") =>
    gaps.some(({ trailing }) => trailing.includes("//") && piece.endsWith(trailing));
  return pieces
    .map((piece, index) =>
      endsInComment(pieces[index - 1]) && !piece.startsWith("\n") ? `\n${indent}${piece.trimStart()}` : piece,
    )
    .join("");
}

/** Writes a list or object with these entries. Each that was there before brings its comments along. */
function renderEntries(source: Source, node: Node, entries: Entry[]): string {
  const { text, unit } = source;
  const children = node.children ?? [];
  const gaps = gapsIn(text, node);
  const gapBefore = (index: number) => gaps[index] as Gap;
  const lastGap = gapBefore(children.length);
  const lastChild = children.at(-1);
  const isMultiline = gaps.some(({ leading }) => leading.includes("\n"));
  const indent =
    lastChild && isMultiline ? indentAt(text, lastChild.offset) : indentAt(text, node.offset) + unit;

  function usualSpacing(position: number): string {
    if (isMultiline) return `\n${indent}`;
    if (position > 0) return " ";
    return /^ */.exec(gapBefore(0).leading)?.[0] ?? "";
  }

  const parts = entries.map(({ key, value, oldIndex }, position) => {
    const comma = position < entries.length - 1 || lastGap.hasComma ? "," : "";
    if (oldIndex === undefined) {
      const label = key === undefined ? "" : `${JSON.stringify(key)}: `;
      return usualSpacing(position) + label + printJson(value, indent, unit) + comma;
    }
    const child = children[oldIndex] as Node;
    const valueNode = (key === undefined ? child : child.children?.[1]) as Node;
    const label = text.slice(child.offset, valueNode.offset);
    const { leading } = gapBefore(oldIndex);
    const hasComment = leading.trim() !== "";
    const spacing = hasComment || oldIndex === position ? leading : usualSpacing(position);
    return spacing + label + render(source, valueNode, value) + comma + gapBefore(oldIndex + 1).trailing;
  });
  const opening = text[node.offset] + gapBefore(0).trailing;
  const closing = lastGap.leading + text[endOf(node) - 1];
  return joinPieces([opening, ...parts, closing], gaps, indent);
}

function render(source: Source, node: Node, wanted: unknown): string {
  const written = source.text.slice(node.offset, endOf(node));
  if (isDeepStrictEqual(plainValue(node), wanted)) return written;
  const printAnew = () => printJson(wanted, indentAt(source.text, node.offset), source.unit);
  const isSameKind = isContainer(wanted) && node.type === (Array.isArray(wanted) ? "array" : "object");
  if (!isSameKind) return printAnew();
  const children = node.children ?? [];
  const isEitherEmpty = !children.length || !Object.keys(wanted).length;
  if (isEitherEmpty && !COMMENT_START.test(written)) return printAnew();
  const entries = Array.isArray(wanted) ? listEntries(children, wanted) : objectEntries(children, wanted);
  return renderEntries(source, node, entries);
}

/** Rewrites JSON with comments so that it holds `value`. Whatever has not changed keeps its exact text. */
export function mergeText(original: string, value: unknown): string {
  const text = original.replaceAll("\r\n", "\n");
  const root = parseTree(text.replace(UNUSUAL_SPACE, " "), [], { allowTrailingComma: true });
  if (!root) return `${printJson(value)}\n`;
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
  const merged = text.slice(0, root.offset) + render({ text, unit }, root, value) + text.slice(endOf(root));
  return original.includes("\r\n") ? merged.replaceAll("\n", "\r\n") : merged;
}
