/** The visual editor names each element that it inserts with this attribute, so that later actions can find it. */
export const ADDED = "data-waxwing-added";

export const addedSelector = (name: string) => `[${ADDED}="${name}"]`;

/** The name of the inserted element that a selector starts from, if it does. */
export const addedIn = (selector = "") => /^\[data-waxwing-added="(\w+)"]/.exec(selector)?.[1];

/** The name of the element that this HTML inserts, if it has one. */
export const addedBy = (html: unknown) => /^ ?<[^>]* data-waxwing-added="(\w+)"/.exec(String(html))?.[1];
