/** A global of the page's. It may be anything: an element whose id is that name shows up as one too. */
export const pageGlobal = <Expected>(name: string) =>
  (window as unknown as Record<string, Expected | undefined>)[name];
