import { UnfitImage } from "./unfit.ts";

// A lenient parser could see a comment or text where a browser sees a script. This one takes only the plain part
// of https://www.w3.org/TR/xml/, and refuses the rest.

export interface XmlName {
  /** As written, with its prefix. */
  name: string;
  local: string;
  namespace: string;
}

export interface XmlAttribute extends XmlName {
  value: string;
}

export interface XmlElement extends XmlName {
  attributes: XmlAttribute[];
}

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

const MAX_NESTING = 100;
/** Elements and attributes together. The server does nothing else while it reads them. */
const MAX_PARTS = 150_000;

const SPACE = "[ \\t\\r\\n]";
const NAME = "[A-Za-z_][\\w.-]*(?::[A-Za-z_][\\w.-]*)?";
const QUOTED = `(?:"[^"<]*"|'[^'<]*')`;
const IDENTIFIER = `(?:"[\\w ./:-]*"|'[\\w ./:-]*')`;

const DECLARATION = new RegExp(`<\\?xml${SPACE}[\\w \\t\\r\\n="'.-]*\\?>`, "y");
const DOCTYPE = new RegExp(
  `<!DOCTYPE${SPACE}+svg(?:${SPACE}+(?:PUBLIC|SYSTEM)(?:${SPACE}+${IDENTIFIER}){1,2})?${SPACE}*>`,
  "y",
);
/** Marks the metadata that Adobe's programs write. No browser acts on it. */
const XMP_PACKET = /<\?xpacket [^<>]*\?>/y;
const COMMENT = /<!--(.*?)-->/sy;
const CDATA = /<!\[CDATA\[(.*?)\]\]>/sy;
const TEXT = /[^<]+/y;
const TAG_START = new RegExp(`<(${NAME})`, "y");
const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME})${SPACE}*=${SPACE}*(${QUOTED})`, "y");
const TAG_END = new RegExp(`${SPACE}*(/?)>`, "y");
const CLOSING_TAG = new RegExp(`</(${NAME})${SPACE}*>`, "y");

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

const damaged = (cause: string) =>
  new UnfitImage(`This SVG is damaged or cut off: ${cause}. Export it again.`);

export const notPlain = (what: string) =>
  new UnfitImage(`This SVG has ${what}, which could run code. Export it as a plain SVG, or as a PNG.`);

function decode(text: string): string {
  return text.replace(/&(#?\w{1,20});|&/g, (written, name = "") => {
    const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : undefined;
    const character = code && code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
    if (character === undefined) throw damaged(`"${written}" is not an entity of XML`);
    return character;
  });
}

/** An element that is open, with the prefixes that it declares. */
interface Scope {
  name: string;
  prefixes: Map<string, string>;
}

function resolve(name: string, open: Scope[], isAttribute: boolean): XmlName {
  const colon = name.indexOf(":");
  const [prefix, local] = [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
  if (isAttribute && !prefix) return { name, local, namespace: "" };
  if (prefix === "xml") return { name, local, namespace: XML_NAMESPACE };
  const namespace = open.findLast(({ prefixes }) => prefixes.has(prefix))?.prefixes.get(prefix);
  if (prefix && !namespace) throw damaged(`the prefix "${prefix.slice(0, 40)}" is not declared`);
  return { name, local, namespace: namespace ?? "" };
}

/** The elements of a document, in order. Throws an `UnfitImage` at the first thing that is not plain XML. */
export function* elementsIn(xml: string): Generator<XmlElement> {
  const open: Scope[] = [];
  let position = 0;
  let hasRoot = false;
  let parts = 0;

  function take(pattern: RegExp) {
    pattern.lastIndex = position;
    const match = pattern.exec(xml);
    if (match) position = pattern.lastIndex;
    return match;
  }

  function countPart() {
    parts++;
    if (parts > MAX_PARTS)
      throw new UnfitImage("This SVG has too many shapes for a page. Simplify it, or export it as a PNG.");
  }

  function readElement(): XmlElement {
    const name = take(TAG_START)?.[1];
    if (!name) throw damaged("a tag cannot be read");
    if (hasRoot && !open.length) throw damaged("it goes on after its end");
    if (open.length >= MAX_NESTING) throw damaged(`it nests deeper than ${MAX_NESTING} levels`);
    countPart();
    const written = new Map<string, string>();
    const prefixes = new Map<string, string>();
    for (let match = take(ATTRIBUTE); match; match = take(ATTRIBUTE)) {
      const [, key = "", quoted = ""] = match;
      countPart();
      if (written.has(key)) throw damaged("a tag repeats its attributes");
      const value = decode(quoted.slice(1, -1));
      written.set(key, value);
      if (/^xmlns(:|$)/.test(key)) prefixes.set(key.slice("xmlns:".length), value);
    }
    const end = take(TAG_END);
    if (!end) throw damaged(`the tag <${name.slice(0, 40)}> cannot be read`);
    hasRoot = true;
    open.push({ name, prefixes });
    const attributes = [...written]
      .filter(([key]) => !/^xmlns(:|$)/.test(key))
      .map(([key, value]) => ({ ...resolve(key, open, true), value }));
    const element = { ...resolve(name, open, false), attributes };
    if (end[1]) open.pop();
    return element;
  }

  /** Without a Content-Type, a browser may read the file as HTML, where comments and CDATA end at other places. */
  function skipNotice() {
    if (xml.startsWith("<?", position)) {
      if (!take(XMP_PACKET)) throw notPlain("a processing instruction (<?…?>)");
    } else if (xml.startsWith("<!DOCTYPE", position)) {
      if (hasRoot || !take(DOCTYPE)) throw notPlain("a DOCTYPE with entities or other definitions");
    } else if (xml.startsWith("<!--", position)) {
      const comment = take(COMMENT)?.[1];
      if (comment === undefined || /--|-$/.test(comment)) throw damaged("a comment does not end properly");
      if (/^-?>|<\/(style|title)/i.test(comment)) throw notPlain("markup hidden in a comment");
    } else {
      const data = take(CDATA)?.[1];
      if (data === undefined || !open.length) throw damaged("a tag cannot be read");
      if (/<[a-z/!?]/i.test(data)) throw notPlain("markup hidden in CDATA");
    }
  }

  take(DECLARATION);
  while (position < xml.length) {
    const text = take(TEXT)?.[0];
    if (text !== undefined) {
      if (decode(text).trim() && !open.length) throw damaged("it has text outside <svg>");
    } else if (xml[position + 1] === "/") {
      const name = take(CLOSING_TAG)?.[1];
      if (!name || name !== open.pop()?.name) throw damaged("its tags do not match");
    } else if (xml[position + 1] === "!" || xml[position + 1] === "?") skipNotice();
    else yield readElement();
  }
  if (!hasRoot || open.length) throw damaged("it has no </svg>");
}
