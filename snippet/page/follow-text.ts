import type { Target } from "../types.ts";
import { follower } from "./own-text.ts";
import { isTranslated, pageLanguage } from "./translation.ts";
import { watchers } from "./watch.ts";

/** Each element's text when it was last seen untranslated, and the page's language then. */
const lastSeen = /* @__PURE__ */ new WeakMap<Element, { _text: string; _language: string }>();

const untranslated = (element: Element, text: string) => {
  const before = lastSeen.get(element);
  if (before && (text === before._text || isTranslated(element, before))) return before._text;
  lastSeen.set(element, { _text: text, _language: pageLanguage() });
  return text;
};

/**
 * Has `:has-text()` read its elements as they arrive. A click or a view state may first ask for them after the
 * browser has translated the page, when their own words are gone.
 */
export const followText = (targets: Target[]) => {
  follower._untranslated = untranslated;
  if (WITH.watch) follower._hasParserRecords = () => watchers._hasParserRecords;
  for (const target of targets) watchers._watch(undefined, target, () => {});
};
