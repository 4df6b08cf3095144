/**
 * Pasted inline before an `async` tag. Hides the selectors until the script has taken over, which it says
 * by running its queue, or until the time is up, so a blocked script leaves nothing hidden.
 */
export const prehideUntilLoaded = (selectors: string[]) => {
  try {
    const sheet = new CSSStyleSheet();
    const reveal = () => sheet.replaceSync("");
    // One selector that this browser lacks would void a plain list, but :is() forgives it.
    // https://drafts.csswg.org/selectors-4/#forgiving-selector
    sheet.replaceSync(`:is(${selectors}){opacity:0!important;transition:none!important}`);
    setTimeout(reveal, SETTINGS.prehideMs);
    document.adoptedStyleSheets.push(sheet);
    const globals = window as unknown as Record<string, unknown[]>;
    globals[SETTINGS.global] ||= [];
    globals[SETTINGS.global]?.push(reveal);
  } catch {}
};
