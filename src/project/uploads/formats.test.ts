import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RASTERS, svg } from "../../../test/images.ts";
import { formatOf } from "./formats.ts";

const judge = (content) => () => formatOf(Buffer.from(content, "latin1"));

test.each(Object.entries(RASTERS))(
  "a %s is told by its bytes, and refused wherever it is cut",
  (kind, bytes) => {
    expect(formatOf(bytes).extensions[0]).toBe(kind);
    for (let length = 0; length < bytes.length; length++)
      expect(judge(bytes.subarray(0, length)), `${length} bytes`).toThrow(length > 16 ? /cut off/ : /^This /);
  },
);

test("every image of a real theme is fit", () => {
  const folder = "node_modules/startbootstrap-agency/dist/assets/img";
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.includes("."));
  expect(names.length).toBeGreaterThan(20);
  for (const name of names)
    expect(formatOf(readFileSync(join(folder, name))).extensions, name).toContain(name.split(".").at(-1));
});

test.each([
  ["", /empty/],
  ["\0\0\0\x18ftypheic\0\0\0\0mif1heic", /HEIC.*Save it as/],
  ["BM\x36\0\0\0\0\0\0\0", /BMP/],
  ["II*\0\x08\0\0\0", /TIFF/],
  ["%PDF-1.7", /PDF/],
  [`<!DOCTYPE html>${svg()}`, /web page/],
  ["hello", /not an image/],
])("%j is named for what it is", (content, cause) => {
  expect(judge(content)).toThrow(cause);
});

test.each([
  svg(
    `<g clip-path="url(#a)" style="mix-blend-mode:multiply"><use xlink:href="#b"/></g><image id="b" xlink:href="data:image/png;base64,AAAA"/>`,
  ),
  `<?xml version="1.0" encoding="iso-8859-1"?>
   <!-- Generator: Adobe Illustrator 27.0, SVG Export Plug-In . SVG Version: 6.00 Build 0)  -->
   <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd">
   ${svg("<style><![CDATA[ g > .st0{fill:#f00} ]]></style><text>Caf\xe9 &amp; &#x41;</text>", 'xml:space="preserve"')}`,
  svg(
    `<sodipodi:namedview/><metadata><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/></metadata>`,
    'xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" sodipodi:docname="logo.svg"',
  ),
  `\xef\xbb\xbf${svg('<!-- <g/> --><a href="https://example.com"><animate attributeName="opacity" to="0"/></a>')}`,
])("an SVG that only draws is fit: %#", (content) => {
  expect(judge(content)().type).toBe("image/svg+xml");
});

test.each([
  [svg("<script>go()</script>"), /<script>/],
  [svg('<s:script xmlns:s="http://www.w3.org/2000/svg">go()</s:script>'), /<s:script>/],
  [svg('<dc:script xmlns:dc="http://www.w3.org/1999/xhtml">go()</dc:script>'), /namespace.*xhtml/],
  [svg('<style xmlns="http://www.w3.org/1999/xhtml"/>'), /namespace.*xhtml/],
  [svg('<script xmlns="http://purl.org/dc/">go()</script>'), /namespace/],
  [svg("<foreignObject/>"), /<foreignObject>/],
  [svg("", 'onload="go()"'), /handler onload/],
  [svg("", 'ONLOAD="go()"'), /handler ONLOAD/],
  [svg('<a xlink:href="java&#9;&#115;cript:go()"/>'), /the link/],
  [svg('<a xmlns:x="http://www.w3.org/1999/xlink" x:href="data:text/html,x"/>'), /the link/],
  [svg('<use href="data:image/svg+xml,x"/>'), /the link/],
  [svg('<image href="photo.png"/>'), /needs another file/],
  [svg('<g style="fill:url(javascript:go())"/>'), /javascript:/],
  [svg("", 'xml:base="//example.com"'), /xml:base/],
  [svg('<a><set attributeName="href" to="x"/></a>'), /animation of "href"/],
  [svg('<a><animate attributeName="xlink:href"/></a>'), /animation/],
  [svg('<set attributeName="onclick"/>'), /animation/],
  [`<!DOCTYPE svg [<!ATTLIST svg onload CDATA "go()">]>${svg()}`, /DOCTYPE/],
  [svg("&hidden;"), /entity/],
  [`<?xml-stylesheet type="text/xsl" href="#x"?>${svg()}`, /processing instruction/],
  [`<!--><script>go()</script>-->${svg()}`, /comment/],
  [svg("<title><style><!-- </style><img src=x onerror=go()> --></style></title>"), /comment/],
  [svg("<desc><![CDATA[><img src=x onerror=go()>]]></desc>"), /CDATA/],
  [`<?xml version="1.0" encoding="ISO-2022-JP"?>${svg()}`, /ISO-2022-JP/],
  [Buffer.from(`\ufeff${svg()}`, "utf16le"), /UTF-16/],
  [Buffer.from(svg(), "utf16le").swap16(), /UTF-16/],
  [svg("<g>".repeat(300)), /nests deeper/],
  [svg('<g x="" y=""/>'.repeat(50_001)), /too many shapes/],
  [svg("<g/>").slice(0, -6), /cut off/],
  [svg() + svg(), /after its end/],
  ["<svg></svg>", /xmlns/],
])("SVG %# is refused, with its cause", (content, cause) => {
  expect(judge(content)).toThrow(cause);
});
