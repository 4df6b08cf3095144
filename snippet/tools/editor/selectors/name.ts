/** One compound selector that matches an element, and how far it can be trusted. */
export interface Name {
  css: string;
  /** How likely a harmless change to the site is to end the match. An id costs 1. */
  cost: number;
  /** From 0 to 1: how likely something that the site adds is to match too. */
  luck: number;
}

/** What a selector that anything might come to match adds to its cost. Finding another is worse than finding nothing. */
const COST_OF_LUCK = 40;

/** The lower, the sturdier. */
export const scoreOf = ({ cost, luck }: Name) => cost + luck * COST_OF_LUCK;

export const quote = (text: string) =>
  `"${text.replace(/["\\]/g, "\\$&").replace(/[\n\r\f]/g, (control) => `\\${control.charCodeAt(0).toString(16)} `)}"`;
