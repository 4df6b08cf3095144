// Which ids, classes and attribute values are likely to be the same after the site's next deploy.

/** How the names that frameworks and CSS-in-JS libraries generate start: "css-1x2y3z", "ember-42". */
const TOOL_PREFIX =
  /^(css|sc|jsx|jss|svelte|emotion|styled|makeStyles|astro|ng|radix|reka|base-ui|headlessui|mui|react-aria|react-select|downshift|ember|yui|cdk|rc|el-id|ui-id|uid|v)[-_\d]/;
/** "_title_1x2y3", "Hero_title__a1B2c", "hero-module--title", "Hero__title___a1B2c" or "Hero-sc-abcdef-0". */
const CSS_MODULE = /^_|^[^_]+_[^_]+__[\w-]{5,8}$|-module[-_]|___|-sc-/;
/** What such a name keeps from build to build: all before its hash. */
const MODULE_STEM =
  /^(?:_[a-z][a-z-]+_(?=[a-z\d]{5}_\d+$)|[a-z][a-z-]*_[a-z][a-z-]*_{2,3}(?=[\w-]{5,8}$)|[a-z]+__[a-z]+___|[a-z-]+-module--[a-z-]+--|[a-z_]+-sc-)/i;
/** Component libraries count their fields as they render them: "input-12", "mat-select-0". */
const COUNTED = /^(input|id|field|switch|checkbox|radio|(mat|mdc)-[a-z-]+)-\d+$/;
/** A shop or a CMS numbers its records for good: "product-1234". */
const RECORD = /^(product|post|page|menu-item|category|sku)-\d+$/;

/** These come and go. */
const STATE =
  /^(is|has|was|no)-|(^|[-_])(active|open(ed)?|closed|hovered|focused|selected|current|checked|disabled|hidden|(in)?visible|show(n|ing)?|collaps(ed|ing)|expanded|(lazy)?load(ed|ing)?|animated?|scrolled|shrink|stuck|touched|dirty|pristine|odd|even)$|(^|--)(hover|focus|first|last)$|^(aos|animate)[-_]|[-_](item|slide)-(next|prev|start|end|left|right|duplicate)$|-(enter|leave|exit)(-|$)|(^|-)(hiding|cloned|entering|leaving)$|^(d-none|in|(in)?valid|error)$/;
/** The last item of a list often has other margins, so these can stand for a position. */
const SPACING = /^-?([mp][trblxyse]?|g[xy]?|gap|space|order|offset)-(auto|px|([a-z]+-)?(auto|n?\d))/;
/** These say how something looks and not what it is: Tailwind's, Bootstrap's and their like. */
const UTILITY =
  /^(flex|grid|block|inline|relative|absolute|fixed|sticky|rounded|shadow|border|small|large|fade|clearfix|truncate|italic|underline|uppercase|lowercase|capitalize|antialiased|transition|transform|group|peer|grow|ring|fa[bsrl]?|img-fluid)$|^(text|bg|font|fw|fs|lh|items|justify|align|self|place|rounded|border|shadow|flex|grid-(cols|rows|flow)|inline|[whdz]|min|max|col|row|position|fixed|sticky|float|overflow|object|opacity|leading|tracking|cursor|select-none|transition|duration|ease|ring|outline|whitespace|aspect|inset|divide|size|shrink|from|via|to|u)-|\d/;
/** Any part of a page may have these. */
const GENERIC =
  /^((btn|button)(-.*)?|container(-fluid)?|wrap(per)?|inner|content|row|col(umn)?|section|item|box|link|icon|text|title|image|img)$/;

/** Short words, and those without a vowel, that names in camel case often have. */
const ABBREVIATION =
  /^(btn|txt|lbl|frm|msg|pwd|cta|faq|url|pdp|html|id|ui|to|up|in|on|us|of|by|my|or|go|js)$/i;
const isPronounceable = (word: string) => /[aeiouy]/i.test(word) && !/[^aeiouy]{6}|q[^ua]/i.test(word);

/** Words have vowels, and capitals only where a word starts. Hashes do not. */
function isHash(part: string): boolean {
  if (/\d{3}|\d[a-z]/i.test(part)) return true;
  const letters = part.replace(/\d+$/, "");
  if (part.length <= 3) return false;
  if (letters !== part && letters.length < 3) return true;
  const words = letters.split(/(?<=[a-z])(?=[A-Z])/);
  const isWord = (word: string) =>
    ABBREVIATION.test(word) ||
    (word.length > 2 && /^([A-Z]?[a-z]+|[A-Z]+)$/.test(word) && isPronounceable(word));
  return part.length > 4 && !words.every(isWord);
}

export const looksHashed = (name: string) => name.split(/[^a-z\d]+/i).some(isHash);

export const isStable = (name: string) =>
  RECORD.test(name) ||
  (/^[a-z][\w-]{0,60}$/i.test(name) &&
    ![TOOL_PREFIX, CSS_MODULE, COUNTED].some((pattern) => pattern.test(name)) &&
    !looksHashed(name));

export const isGenericClass = (name: string) => GENERIC.test(name);

export interface Classes {
  /** Those that say what the element is. */
  meaningful: string[];
  /** Those that say how it looks. */
  utility: string[];
  /** The lasting beginnings of generated ones. */
  stems: string[];
}

export function classesOf(element: Element): Classes {
  const all = [...element.classList];
  const lasting = all.filter((name) => !STATE.test(name));
  const isUtility = (name: string) => SPACING.test(name) || UTILITY.test(name);
  // The shade in "text-gray-500" is no hash.
  const utility = lasting.filter((name) => isUtility(name) && isStable(name.replace(/-(\d{3}|\dxl)$/, "")));
  const withoutSpacing = utility.filter((name) => !SPACING.test(name));
  return {
    meaningful: lasting.filter((name) => !isUtility(name) && isStable(name)),
    utility: withoutSpacing.length ? withoutSpacing : utility,
    stems: all.flatMap((name) => MODULE_STEM.exec(name)?.[0] ?? []),
  };
}
