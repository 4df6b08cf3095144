import { TEXT_NODE } from "./node-types.ts";
import { ownNodeAt } from "./own-tree.ts";
import { original, type Slot, slotsByNode, TEXT } from "./slots.ts";

// The text that `:has-text()` goes by: the page's own, without our changes and before any translation.

/** Stands for a tag. The parser lets no page have this character in its text. */
const TAG = "\0";

/** What only something that has followed the page can tell. `followText` fills this in. */
export const follower = {
  _hasParserRecords: () => false,
  _untranslated: (_element: Element, text: string) => text,
};

const dataOf = (node: Text) => {
  if (!WITH.watch) return node.data;
  const slot = slotsByNode.get(node)?.get(TEXT) as Slot<string> | undefined;
  // The parser appends the rest of a chunk to whatever the node holds, our text included.
  // https://html.spec.whatwg.org/multipage/parsing.html#insert-a-character
  if (slot && follower._hasParserRecords() && node.data.startsWith(slot._written))
    return slot._original + node.data.slice(slot._written.length);
  return original(node, TEXT, node.data);
};

const textWithTags = (node: Node): string => {
  if (node.nodeType === TEXT_NODE) return dataOf(node as Text);
  // Frameworks put comments in the middle of a sentence.
  if (/^(#comment|(no)?script|style)$/i.test(node.nodeName)) return "";
  let text = TAG;
  for (let child = node.firstChild; child; child = child.nextSibling) {
    const own = ownNodeAt(child);
    if (own) text += textWithTags(own);
  }
  return text + TAG;
};

/** With a line break wherever there is a tag, as minified HTML has no other gap between a heading and a price. */
export const ownText = (element: Node) =>
  textWithTags(element).replace(/[\s\0]+/g, (gap) => (gap.includes(TAG) ? "\n" : " "));

/** Finds whole words in an `ownText`. A tag may stand for a space, or within a word, as in `Buy <b>now</b>!`. */
export const patternFor = (words: string, isExact: boolean) => {
  const edge = isExact ? "\\n" : "[^\\p{L}\\p{N}]";
  const characters = [...words].map((character) =>
    character === " " ? "\\s" : character.replace(/[$()*+.?[\\\]^{|}]/, "\\$&"),
  );
  return new RegExp(edge + characters.join("\\n?") + edge, "u");
};

export const hasText = (element: Element, pattern: RegExp) => {
  const text = ownText(element);
  const untranslated = follower._untranslated(element, text);
  return pattern.test(text) || pattern.test(untranslated);
};
