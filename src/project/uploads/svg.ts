import { encodingOf } from "../files/read-text.ts";
import { UnfitImage } from "./unfit.ts";
import { elementsIn, notPlain, XML_NAMESPACE, type XmlAttribute, type XmlElement } from "./xml.ts";

// In an <img> an SVG runs nothing. But anyone can open its address, and it is then a page of the host's origin.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

const words = (text: string) => new Set(text.trim().split(/\s+/));

const ELEMENTS = words(`
  svg g defs symbol use switch view a title desc metadata style image
  path rect circle ellipse line polyline polygon text tspan textPath
  linearGradient radialGradient stop pattern clipPath mask marker color-profile
  filter feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting
  feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage
  feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting feSpotLight feTile feTurbulence
  animate animateMotion animateTransform mpath set
  font font-face glyph missing-glyph hkern vkern flowRoot flowRegion flowPara flowSpan
`);

/** Drawing programs keep their notes in these, and browsers do nothing with them. */
const NOTE_NAMESPACES = [
  "http://www.inkscape.org/",
  "http://sodipodi.sourceforge.net/",
  "http://ns.adobe.com/",
  "adobe:ns:meta/",
  "http://www.bohemiancoding.com/sketch/",
  "http://www.serif.com/",
  "http://schemas.microsoft.com/visio/",
  "https://boxy-svg.com",
  "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  "http://purl.org/dc/",
  "http://creativecommons.org/",
  "http://web.resource.org/cc/",
  "http://c2pa.org/",
];

/** Photoshop writes "img/png". */
const EMBEDDED_PICTURE = /^data:(image|img)\/(png|jpe?g|gif|webp|avif)[;,]/i;

/** These read ASCII as ASCII. In some others, harmless bytes stand for markup. */
const ENCODINGS = /^(utf-?8|us-ascii|iso-8859-1|windows-1252)$/i;

const short = (text: string) => (text.length > 60 ? `${text.slice(0, 60)}…` : text);

const isHandler = (name: string) => /^on/i.test(name);

function checkAddress({ local }: XmlElement, address: string) {
  if (!address || address.startsWith("#")) return;
  const isPicture = local === "image" || local === "feImage";
  if (isPicture && EMBEDDED_PICTURE.test(address)) return;
  if (local === "a" && /^(https?:\/\/|mailto:|tel:)/i.test(address)) return;
  if (local === "a" || /^\s*(data|javascript):/i.test(address))
    throw notPlain(`the link "${short(address)}"`);
  throw new UnfitImage(
    `This SVG needs another file, "${short(address)}", which browsers do not load for an image. Export it with everything embedded.`,
  );
}

function checkAttribute(element: XmlElement, { name, local, namespace, value }: XmlAttribute) {
  // HTML ignores letter case, and a file without a Content-Type may be read as HTML.
  const lowered = local.toLowerCase();
  if (!namespace && isHandler(local)) throw notPlain(`the event handler ${short(name)}`);
  if (namespace === XML_NAMESPACE && lowered === "base") throw notPlain(name);
  if (lowered === "href") checkAddress(element, value);
  if (/(^|[(;"'])\s{0,20}javascript:/i.test(value)) throw notPlain(`a javascript: address in ${short(name)}`);
  // An animation can give an attribute any value, and so undo the checks above.
  const isAnimatable = /^[a-z][a-z\d-]*$/i.test(value) && !isHandler(value) && value.toLowerCase() !== "href";
  if (lowered === "attributename" && !isAnimatable) throw notPlain(`an animation of "${short(value)}"`);
}

function checkElement(element: XmlElement) {
  const { name, local, namespace } = element;
  const isNote = name !== local && NOTE_NAMESPACES.some((start) => namespace.startsWith(start));
  if (!isNote && namespace !== SVG_NAMESPACE)
    throw notPlain(`<${short(name)}> in the namespace "${short(namespace)}"`);
  if (!isNote && !ELEMENTS.has(local)) throw notPlain(`a <${short(name)}> element`);
  for (const attribute of element.attributes) checkAttribute(element, attribute);
}

function textOf(bytes: Buffer): string {
  const saveAsUtf8 = (encoding: string) => new UnfitImage(`This SVG is in ${encoding}. Save it as UTF-8.`);
  if (encodingOf(bytes) !== "utf-8") throw saveAsUtf8("UTF-16");
  const text = new TextDecoder().decode(bytes);
  const declaration = /^<\?xml[^>]*/.exec(text)?.[0] ?? "";
  for (const [, encoding = ""] of declaration.matchAll(/encoding\s*=\s*["']([^"']*)/g))
    if (!ENCODINGS.test(encoding)) throw saveAsUtf8(short(encoding));
  if (/[^\t\r\n -\uffff]/.test(text))
    throw new UnfitImage("This SVG is damaged: it has control characters. Export it again.");
  return text;
}

/** Throws an `UnfitImage` unless the SVG only draws. */
export function checkSvg(bytes: Buffer) {
  let isRoot = true;
  for (const element of elementsIn(textOf(bytes))) {
    if (isRoot && (element.local !== "svg" || element.namespace !== SVG_NAMESPACE))
      throw new UnfitImage(`Browsers show an SVG only if it starts with <svg xmlns="${SVG_NAMESPACE}">.`);
    isRoot = false;
    checkElement(element);
  }
}
