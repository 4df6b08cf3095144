// Page translators replace text nodes behind every script's back. If we put our text back each time, a visitor
// would read the variation in the source language. https://github.com/facebook/react/issues/11538

/** What we last wrote into an element, and what became of it. */
export interface Written {
  /** The element's text before that write, and after it. */
  _texts?: (string | null)[];
  _translation?: string | null;
  /** The page's, when we first wrote. */
  _language: string;
}

export const pageLanguage = () => document.documentElement.lang.slice(0, 2);

/**
 * Chrome and Google's widget wrap translated text in a plain `<font>`, Edge marks its element, and Firefox and
 * translation services change the document's language. A page that only now names its language is none of those.
 */
export const isTranslated = (element: Element, { _language: language }: Written) =>
  element.querySelector("font:not([color],[face],[size]),[_msttexthash]") ||
  element.matches("[_msttexthash]") ||
  (language && language !== pageLanguage());

/**
 * A translator rewrites our text once, and that must stand. Any text after that is the page's again, and needs
 * the variation; the translator then follows.
 */
export const showsTranslation = (element: Element, written: Written) => {
  const text = element.textContent;
  const isForeign = written._texts?.includes(text) === false;
  if (isForeign && isTranslated(element, written)) written._translation ??= text;
  return text === written._translation;
};
