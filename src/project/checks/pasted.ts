import type { Cursor } from "../files/cursor.ts";
import { type Markup, parseHtml } from "../syntax/markup.ts";

// What is pasted from a document or a web page, is valid, and does something else than was meant.

const CURLY = /[“”„‘’]/;
const STRAIGHT_STRINGS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*[\s\S]*?\*\//g;
const ADDRESS_ATTRIBUTE = /^(href|src|srcset|action|poster)$/i;
/** A name such as "logo.png" is a file beside the page, so only endings that files do not have count. */
const HOST_AT_START =
  /^(www\.[^/?#]+|[a-z\d-]+(\.[a-z\d-]+)*\.(com|org|net|io|co\.\w\w|shop)(?=[/?#]|$)|[a-z\d-]+(\.[a-z\d-]+)*\.[a-z]{2,3}(?=\/))/i;

const outsideStrings = (css: string) => css.replace(STRAIGHT_STRINGS, "");

export function checkPastedSelector(field: Cursor) {
  const text = outsideStrings(field.text ?? "");
  if (CURLY.test(text))
    field.warn("This selector has curly quotes, so it matches nothing. Type straight ones: \" or '.");
  else if (/[\u00a0\u200b\u2010-\u2015]/.test(text))
    field.warn(
      "This selector has a typographic dash or space, so it is likely to match nothing. Type it again.",
    );
}

function checkCss(field: Cursor, css: string) {
  const text = outsideStrings(css);
  if (text.includes("```")) field.warn("Browsers drop the rule after a code fence. Remove the backticks.");
  if (/<\/?style\b/i.test(text))
    field.warn("This is a style sheet already, so browsers drop the rule after <style>. Remove the tags.");
  if (CURLY.test(text))
    field.warn("This CSS has curly quotes, so browsers will ignore or misread it. Type straight ones.");
}

function checkAttribute(field: Cursor, name: string, written: string) {
  if (!ADDRESS_ATTRIBUTE.test(name)) return;
  const value = written.trim();
  const misread = `Browsers read "${value.slice(0, 80)}" as a path on the same site.`;
  if (HOST_AT_START.test(value)) field.warn(`${misread} Start it with "https://".`);
  if (/^[“‘"']/.test(value)) field.warn(`${misread} Remove the quotes.`);
  if (/^href$/i.test(name) && /^[\w.+-]+@[a-z][\w.-]*\.[a-z]+$/i.test(value))
    field.warn(`${misread} Start it with "mailto:".`);
}

function checkMarkup(field: Cursor, node: Markup) {
  if (typeof node === "string") return;
  for (const [name, value] of Object.entries(node.attributes)) {
    // A value in straight quotes may well start with a curly one, and the text then does not have this.
    if (
      CURLY.test(value[0] ?? "") &&
      new RegExp(`${name.replaceAll(".", "\\.")}\\s*=\\s*${value[0]}`, "i").test(field.text ?? "")
    )
      field.warn(
        `The attribute ${name} is in curly quotes, which become part of its value. Type straight ones.`,
      );
    else checkAttribute(field, name, value);
  }
  for (const child of node.children) checkMarkup(field, child);
}

export function checkPastedAction(action: Cursor) {
  for (const key of ["selector", "target", "watch_sel"]) checkPastedSelector(action.get(key));
  const [html, css, value] = [action.get("html"), action.get("css"), action.get("value")];
  if (css.text) checkCss(css, css.text);
  for (const [, declaration] of action.get("style").entries) checkCss(declaration, declaration.text ?? "");
  if (value.text) checkAttribute(value, action.get("name").text?.trim() ?? "", value.text);
  if (!html.text) return;
  const parsed = parseHtml(html.text);
  for (const node of parsed.nodes) checkMarkup(html, node);
  for (const sheet of parsed.css) checkCss(html, sheet);
}
