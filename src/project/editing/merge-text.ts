import { isDeepStrictEqual } from "node:util";
import { getNodeValue, type Node, parseTree } from "jsonc-parser";
import { isContainer, printJson } from "./print-json.ts";

// jsonc-parser's own edits drop the comment before a removed key, and reformat the lines that they touch.

const COMMENT_OR_COMMA = /\/\/.*|\/\*[\s\S]*?\*\/|,/g;

const plainValue = (node: Node) => JSON.parse(JSON.stringify(getNodeValue(node)));

/** For each new item of a list, the old one that it is: the same, or with its code, or else the next left over. */
function align(before: unknown[], after: unknown[]): (number | undefined)[] {
  const codeOf = (item: unknown) => isContainer(item) && Reflect.get(item, "code");
  const free = new Set(before.keys());
  const found: (number | undefined)[] = after.map(() => undefined);
  const tests = [
    isDeepStrictEqual,
    (a: unknown, b: unknown) => codeOf(a) && codeOf(a) === codeOf(b),
    (a: unknown, b: unknown) => !codeOf(a) && !codeOf(b),
  ];
  for (const isSame of tests) {
    after.forEach((item, index) => {
      if (found[index] !== undefined) return;
      for (const old of free) {
        if (!isSame(before[old], item)) continue;
        found[index] = old;
        free.delete(old);
        break;
      }
    });
  }
  return found;
}

/** Rewrites JSON with comments so that it holds `value`. Whatever has not changed keeps its exact text. */
export function mergeText(source: string, value: unknown): string {
  const text = source.replaceAll("\r\n", "\n");
  const root = parseTree(text.replace(/[\u00a0\u2000-\u200b\u3000]/g, " "), [], { allowTrailingComma: true });
  if (!root) return `${printJson(value)}\n`;
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
  const endOf = (node: Node) => node.offset + node.length;
  const indentAt = (offset: number) =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";

  function render(node: Node, wanted: unknown): string {
    const own = text.slice(node.offset, endOf(node));
    if (isDeepStrictEqual(plainValue(node), wanted)) return own;
    const children = node.children ?? [];
    const isAlike = isContainer(wanted) && node.type === (Array.isArray(wanted) ? "array" : "object");
    if (!isAlike || (!/\/[/*]/.test(own) && (!children.length || !Object.keys(wanted).length)))
      return printJson(wanted, indentAt(node.offset), unit);

    // A gap lies before each child and after the last. Up to its first line break, it belongs to the child before.
    let endsInComma = false;
    const gaps = [...children, undefined].map((child, index) => {
      const previous = children[index - 1];
      const raw = text.slice(previous ? endOf(previous) : node.offset + 1, child?.offset ?? endOf(node) - 1);
      const gap = raw.replace(COMMENT_OR_COMMA, (token) => (token === "," ? "" : token));
      endsInComma = gap !== raw;
      const sameLine = /^(?:[ \t]|\/\*[\s\S]*?\*\/|\/\/.*)*(?=\n)/.exec(gap)?.[0] ?? "";
      return { after: sameLine, before: gap.slice(sameLine.length) };
    });
    const gapAt = (index: number) => gaps[index] as (typeof gaps)[number];
    const last = children.at(-1);
    const isSpread = gaps.some(({ before }) => before.includes("\n"));
    const indent = last && isSpread ? indentAt(last.offset) : indentAt(node.offset) + unit;

    const keys = children.map((child) => child.children?.[0]?.value);
    const entries: [old: number | undefined, key: string | undefined, item: unknown][] = Array.isArray(wanted)
      ? align(children.map(plainValue), wanted).map((old, index) => [old, undefined, wanted[index]])
      : [...new Set([...keys, ...Object.keys(wanted)])]
          .filter((key) => Object.hasOwn(wanted, key))
          .map((key) => [keys.includes(key) ? keys.indexOf(key) : undefined, key, wanted[key]]);

    const parts = entries.map(([old = -1, key, item], position) => {
      const comma = position < entries.length - 1 || endsInComma ? "," : "";
      const child = children[old];
      const spacing = isSpread ? `\n${indent}` : position ? " " : (/^ */.exec(gapAt(0).before)?.[0] ?? "");
      if (!child)
        return `${spacing}${key === undefined ? "" : `${JSON.stringify(key)}: `}${printJson(item, indent, unit)}${comma}`;
      const inner = (key === undefined ? child : child.children?.[1]) as Node;
      const { before } = gapAt(old);
      const { after } = gapAt(old + 1);
      const lead = before.trim() || old === position ? before : spacing;
      return `${lead}${text.slice(child.offset, inner.offset)}${render(inner, item)}${comma}${after}`;
    });
    // What follows a line comment must start on a new line.
    const pieces = [own[0] + gapAt(0).after, ...parts, gapAt(children.length).before + own.at(-1)];
    const endsInComment = (piece = "") =>
      gaps.some(({ after }) => after.includes("//") && piece.endsWith(after));
    return pieces
      .map((piece, index) =>
        endsInComment(pieces[index - 1]) && !piece.startsWith("\n")
          ? `\n${indent}${piece.trimStart()}`
          : piece,
      )
      .join("");
  }

  const merged = text.slice(0, root.offset) + render(root, value) + text.slice(endOf(root));
  return source.includes("\r\n") ? merged.replaceAll("\n", "\r\n") : merged;
}
