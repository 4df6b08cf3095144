// Which ids, classes and attribute values are likely to be the same after the site's next deploy.

/** How the names that frameworks and CSS-in-JS libraries generate start: "css-1x2y3z", "ember-42". */
const TOOL_PREFIX =
  /^(css|sc|jsx|jss|svelte|emotion|styled|makeStyles|astro|ng|radix|headlessui|mui|react-aria|ember|yui|v)[-_\d]/;
/** "_title_1x2y3", "Hero_title__a1B2c", "hero-module--title" or "Hero__title___a1B2c". */
const CSS_MODULE = /^_|_[^_]+__[\w-]{5}$|-module[-_]|___/;
/** These come and go, or say how something looks and not what it is. */
const STATE_OR_UTILITY =
  /^((is|has)-.*|active|open|hover|focus|selected|current|disabled|hidden|visible|show|loaded|loading|flex|grid|block|inline|relative|absolute|fixed|sticky|rounded|shadow|border|(text|bg|font|items|justify|rounded|border|shadow|flex|inline|[mp][trblxy]?|[wh])-.*)$/;

/** Capitals that do not start a word of camel case, as in "bdVaJa", "kGhtre" or "xKLm". */
const STRAY_CAPITALS = /[a-z][A-Z][a-z]?([A-Z]|$)|^[a-z][A-Z]|[A-Z]{2}[a-z]{1,2}$/;

/** Words have vowels, and keep their capitals and digits at the edges. Hashes do not. */
function isHash(word: string): boolean {
  const hasLongOrInnerNumber = /\d{3}|\d[a-z]/i.test(word);
  if (hasLongOrInnerNumber) return true;
  const isNumberedWord = /^[a-z]{3,}\d$/.test(word);
  if (word.length > 3 && /[a-z]\d/i.test(word) && !isNumberedWord) return true;
  const hasVowel = /[aeiouy]/i.test(word);
  return word.length > 4 && (!hasVowel || STRAY_CAPITALS.test(word));
}

const looksHashed = (name: string) => name.split(/[-_]+/).some(isHash);

export const isStable = (name: string) =>
  /^[a-z][\w-]{0,60}$/i.test(name) && !TOOL_PREFIX.test(name) && !CSS_MODULE.test(name) && !looksHashed(name);

export const isStableClass = (name: string) =>
  isStable(name) && !/\d/.test(name) && !STATE_OR_UTILITY.test(name);
