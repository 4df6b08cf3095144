import sanitizeHtml from "sanitize-html";
import type { Action } from "../../project/schema/actions.ts";
import { ADDRESS_HOLDERS, tagsOf } from "../../project/syntax/confine.ts";
import { type Markup, parseHtml } from "../../project/syntax/markup.ts";

// Any script on the site can speak for the visual editor, so it may add only what is listed as harmless.

const words = (text: string) => text.split(" ");

const SHAPES = words("svg g path circle ellipse rect line polyline polygon use");

const TAGS = [
  ...sanitizeHtml.defaults.allowedTags,
  ...words(
    "img picture source video audio area button label input select option textarea details summary del ins",
  ),
  ...SHAPES,
];

/** The editor may change what is in these, but not add them. */
const CONTAINERS = words("html body form fieldset legend dialog title text tspan");
const CUSTOM_ELEMENT = /^[a-z][a-z\d]*-[a-z\d-]*$/;

const BUTTON_INPUT = /\[type="(submit|button|reset)"]$/;

const EVERYWHERE = words("id class style title lang dir role hidden aria-* alt width height placeholder");

const ATTRIBUTES = {
  "*": [
    ...EVERYWHERE,
    // Angular scopes styles by these.
    ...words("_ngcontent-* _nghost-*"),
    ...words("tabindex colspan rowspan datetime open for type value name disabled checked"),
  ],
  a: words("href target rel download"),
  area: words("href shape coords"),
  img: words("src srcset sizes loading decoding"),
  source: words("src srcset sizes media"),
  video: words("src poster controls autoplay muted loop playsinline"),
  audio: words("src controls"),
  ...Object.fromEntries(
    SHAPES.map((tag) => [
      tag,
      words("xmlns viewbox d points fill* stroke* clip-rule transform x x1 x2 y y1 y2 cx cy r rx ry"),
    ]),
  ),
  // An icon from the site's own sprite. Browsers load none from another origin.
  use: words("href xlink:href x y"),
};

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: TAGS,
  allowedAttributes: ATTRIBUTES,
  allowedSchemesAppliedToAttributes: words("href xlink:href src cite"),
  allowedSchemes: words("http https mailto tel sms"),
  allowedSchemesByTag: {
    img: words("http https data upload"),
    source: words("http https upload"),
    // The sanitiser looks up the addresses of a `srcset` under this name, whatever the tag.
    srcset: words("http https upload"),
  },
  parseStyleAttributes: false,
};

/** A library may take an attribute of these as code. Vue's "data-v-1a2b3c4d" only scopes styles. */
const DIRECTIVE = /^data-(hx|ng|bind|on|x|v(?!-[\da-f]{6,8}$))(-|$)/i;

/** Whether the sanitiser lets an element keep this attribute. */
function keeps(tag: string, name: string, value: string): boolean {
  const quoted = (value || "x").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  return sanitizeHtml(`<${tag} ${name}="${quoted}">`, OPTIONS).startsWith(`<${tag} ${name.toLowerCase()}`);
}

function isPlain(node: Markup): boolean {
  if (typeof node === "string") return true;
  const { tag, attributes, handlers, children } = node;
  const isAllowed = ([name, value]: [string, string]) =>
    name.startsWith("data-") ? !DIRECTIVE.test(name) : keeps(tag, name, value);
  return (
    TAGS.includes(tag) &&
    !Object.keys(handlers).length &&
    Object.entries(attributes).every(isAllowed) &&
    children.every(isPlain)
  );
}

/** A selector that names no tag is narrowed when the script is built: see `confine`. */
const namesOnly = (selector: string, isAllowed: (tag: string) => boolean) =>
  tagsOf(selector).every((tag) => !tag || isAllowed(tag));

const isOrdinary = (tag: string) =>
  TAGS.includes(tag) || CONTAINERS.includes(tag) || CUSTOM_ELEMENT.test(tag);

function isPlainAttribute(selector: string, name: string, value: string): boolean {
  const holders = ADDRESS_HOLDERS.get(name);
  if (holders)
    return keeps(holders[0] as string, name, value) && namesOnly(selector, (tag) => holders.includes(tag));
  // A button shows its value as its label. Any other input would send it with its form.
  if (name === "value") return tagsOf(selector).length === 1 && BUTTON_INPUT.test(selector);
  return (EVERYWHERE.includes(name) || /^aria-/.test(name)) && namesOnly(selector, isOrdinary);
}

export function isAllowedEdit(action: Action): boolean {
  switch (action.module) {
    case "wa-set-text":
      return namesOnly(action.selector, isOrdinary);
    case "wa-edit-text":
      return (
        namesOnly(action.selector, isOrdinary) &&
        action.edits.every(({ html = "" }) => parseHtml(html).nodes.every(isPlain))
      );
    case "wa-set-image":
      return keeps("img", "src", action.src);
    case "wa-set-html":
    case "wa-insert":
      return namesOnly(action.selector, isOrdinary) && parseHtml(action.html).nodes.every(isPlain);
    case "wa-move":
      return namesOnly(action.target, isOrdinary);
    case "wa-set-attr":
      if (action.name === "required") return action.value === null;
      return isPlainAttribute(action.selector, action.name.toLowerCase(), String(action.value ?? ""));
    default:
      return ["wa-set-class", "wa-set-style", "wa-show", "wa-hide", "wa-css"].includes(action.module);
  }
}

/** Copied HTML, without what the editor may not add. A form becomes a plain box, and keeps its fields. */
export function cleanHtml(html: string) {
  return sanitizeHtml(html, {
    ...OPTIONS,
    allowedAttributes: { ...ATTRIBUTES, "*": [...ATTRIBUTES["*"], "data-*"] },
    transformTags: {
      "*": (tag, attributes) => ({
        tagName: TAGS.includes(tag) || !isOrdinary(tag) || tag === "title" ? tag : "div",
        attribs: Object.fromEntries(Object.entries(attributes).filter(([name]) => !DIRECTIVE.test(name))),
      }),
    },
    nonTextTags: words("script style title template noscript iframe object"),
    nonBooleanAttributes: [],
  });
}
