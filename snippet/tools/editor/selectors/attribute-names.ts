import { type Name, quote } from "./name.ts";
import { isStable, looksHashed } from "./stable-names.ts";

const TEST_ATTRIBUTE = /^data-(test|cy|qa|automation)/;
/** Written by frameworks and libraries, with values that change with the state, the build or the visitor. */
const CHANGING_ATTRIBUTE =
  /^data-(v-|waxwing|react|styled|emotion|astro|svelte|aos|headlessui|radix|gtm-|bs-popper|popper|ll-)|(state|status|active|selected|index|position|key|loaded|token|nonce|theme|count|price|stock|side|focus|hover)$/;
/** Its value names a record, and so lasts though it is a number. */
const RECORD_ATTRIBUTE = /^data-(.+-)?(id|sku|slug|handle)$/;
/** These say how an element behaves or looks, as they do on many others. */
const BEHAVIOUR_ATTRIBUTE = /(toggle|dismiss|placement|variant|size|slot|align|color|orientation)$/;
const PER_VISIT = /[?&;](utm_|_g|\w*(token|sid|session|nonce))/i;
const MAX_VALUE_LENGTH = 80;

/** Sites change their addresses and pictures more often than their headings. */
const COST_OF_ADDRESS = 26;

/** A variation may change these. Its other actions, and the goals, must then find the element all the same. */
const asItWas = (tag: string, attribute: string) => `${tag}:had(${attribute})`;

const equals = (name: string, value: string) => `[${name}=${quote(value)}]`;

function dataName({ name, value }: Attr): Name | undefined {
  if (!/^data-[\w-]+$/.test(name) || /^(true|false)$/.test(value)) return;
  const css = equals(name, value);
  const isWords =
    /^[#.]?[a-z][\w :-]*$/i.test(value) && isStable(value.replace(/^[#.]/, "").replace(/[ :]/g, "-"));
  const isCode = /^[\w-]+$/.test(value);
  if (TEST_ATTRIBUTE.test(name))
    return isWords || /^[a-z-]+\d+$/.test(value) ? { css, cost: 2, luck: 0 } : undefined;
  if (CHANGING_ATTRIBUTE.test(name)) return;
  if (RECORD_ATTRIBUTE.test(name) && isCode && !/^\d$|^(radix|mui|react)/.test(value))
    return { css, cost: 3, luck: 0.05 };
  if (isWords)
    return BEHAVIOUR_ATTRIBUTE.test(name) ? { css, cost: 6, luck: 0.5 } : { css, cost: 3, luck: 0.15 };
}

function linkName(tag: string, href: string): Name | undefined {
  if (/^(#!?|javascript:.*|)$/i.test(href)) return;
  // A link to another domain may get the visitor's id added as it is clicked.
  const mayGrow = PER_VISIT.test(href) || /^https?:[^?#]*$/.test(href);
  const css = mayGrow ? `[href^=${quote(href.replace(/[?;].*/, ""))}]` : equals("href", href);
  return { css: asItWas(tag, css), cost: COST_OF_ADDRESS, luck: 0.2 };
}

/** By folder and file alone, since the host and the query change with the CDN. */
function sourceName(tag: string, src: string): Name | undefined {
  const file = /[^/]*\/?[^/]+\.\w{2,4}$/.exec(
    src.replace(/[?#].*/, "").replace(/^(\w+:)?\/\/[^/]*/, ""),
  )?.[0];
  if (!file || /^(data|blob):/.test(src) || looksHashed(file)) return;
  return { css: asItWas(tag, `[src*=${quote(file)}]`), cost: COST_OF_ADDRESS, luck: 0.1 };
}

/** The names that tell this element from others of its kind: its id, and attributes whose values are its own. */
export function tellingNames(element: Element): Name[] {
  const tag = CSS.escape(element.localName);
  const nameFor = (attribute: Attr): Name | undefined => {
    const { name, value } = attribute;
    // A lazy loader keeps the real address aside, and swaps it in later.
    if (name === "src") return element.hasAttribute("data-src") ? undefined : sourceName(tag, value);
    if (value.length > MAX_VALUE_LENGTH) return;
    const css = /^(alt|placeholder)$/.test(name)
      ? asItWas(tag, equals(name, value))
      : tag + equals(name, value);
    switch (name) {
      case "id":
        return isStable(value) ? { css: `#${value}`, cost: 1, luck: 0 } : undefined;
      case "href":
        return linkName(tag, value);
      case "name":
      case "for":
        return isStable(value.replace(/[[\].]/g, "-")) ? { css, cost: 5, luck: 0.1 } : undefined;
      case "value":
        return element.matches("[type=radio],[type=checkbox],option")
          ? { css, cost: 6, luck: 0.3 }
          : undefined;
      // A browser translates these with the page, and digits in them are mostly counts.
      case "alt":
      case "aria-label":
      case "placeholder":
      case "title":
        return /\p{L}/u.test(value) && !/\d/.test(value)
          ? { css, cost: name === "alt" ? COST_OF_ADDRESS + 1 : 9, luck: 0.1 }
          : undefined;
      default:
        return dataName(attribute);
    }
  };
  return [...element.attributes].flatMap((attribute) => nameFor(attribute) ?? []);
}
