import { type DefaultTreeAdapterTypes, parseFragment } from "parse5";
import { findCodeMistake } from "./javascript.ts";

export interface MarkupElement {
  tag: string;
  /** Only for SVG and MathML. */
  namespace?: string;
  attributes: Record<string, string>;
  /** The code of `onclick` and the like. */
  handlers: Record<string, string>;
  children: Markup[];
}

export type Markup = string | MarkupElement;

export interface ParsedHtml {
  nodes: Markup[];
  /** The text of `<style>` elements, which a CSP would block in the page. */
  css: string[];
  mistakes: { offset: number; message: string }[];
}

const XHTML = "http://www.w3.org/1999/xhtml";
const MAX_NESTING = 64;

export const ATTRIBUTE_NAME = /^[A-Za-z_:][\w:.-]*$/;

export const isHandlerName = (name: string) => /^on[a-z]{3,}$/i.test(name);

/** Parses HTML as a browser would, so that the script need not. */
export function parseHtml(html: string): ParsedHtml {
  const result: ParsedHtml = { nodes: [], css: [], mistakes: [] };

  const convert = (node: DefaultTreeAdapterTypes.ChildNode, depth: number): Markup[] => {
    if (node.nodeName === "#text") return [(node as DefaultTreeAdapterTypes.TextNode).value];
    if (!("tagName" in node)) return [];
    const refuse = (message: string) => {
      result.mistakes.push({ offset: node.sourceCodeLocation?.startOffset ?? 0, message });
      return [];
    };
    if (depth > MAX_NESTING) return refuse(`The HTML nests deeper than the limit of ${MAX_NESTING} levels.`);
    if (node.tagName === "script")
      return refuse("HTML cannot hold a <script>. Put the code in a wa-script action.");
    if (node.tagName === "template") return refuse("HTML cannot hold a <template>.");
    if (!ATTRIBUTE_NAME.test(node.tagName)) return refuse(`<${node.tagName}> is not a valid tag.`);
    const children = node.childNodes.flatMap((child) => convert(child, depth + 1));
    if (node.tagName === "style") {
      result.css.push(children.join(""));
      return [];
    }

    const element: MarkupElement = { tag: node.tagName, attributes: {}, handlers: {}, children };
    if (node.namespaceURI !== XHTML) element.namespace = node.namespaceURI;
    // The prefix is dropped: SVG takes a plain `href` for `xlink:href`.
    for (const { name, value } of node.attrs) {
      if (!ATTRIBUTE_NAME.test(name))
        return refuse(`"${name}" is not a valid attribute name. Is a quote missing?`);
      const mistake = isHandlerName(name) && findCodeMistake(value);
      if (mistake) return refuse(`In ${name}: ${mistake.message}`);
      element[isHandlerName(name) ? "handlers" : "attributes"][name] = value;
    }
    return [element];
  };

  result.nodes = parseFragment(html, { sourceCodeLocationInfo: true }).childNodes.flatMap((node) =>
    convert(node, 1),
  );
  return result;
}
