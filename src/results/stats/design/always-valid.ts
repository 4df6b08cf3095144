/** The chance of a false winner or loser on one goal of one agent, however often one looks. */
export const ALPHA = 0.05;

/** Visitors differ by the day of the week, so there is no verdict on less than a whole one. */
export const MIN_DAYS = 7;

/** The interval is tightest, relative to a one-look interval, at this many days of a test's own traffic. */
export const TUNED_DAYS = 21;

/**
 * How many standard errors wide an always-valid interval is on each side. This is the normal-mixture
 * confidence sequence of Waudby-Smith, Arbour, Sinha, Kennedy and Ramdas. `size` is 1 where it is tightest.
 */
export function alwaysValidWidth(size: number, alpha: number): number {
  const surprise = -2 * Math.log(alpha);
  const information = size * (surprise + Math.log(surprise + 1));
  return Math.sqrt(((2 * (information + 1)) / information) * Math.log(Math.sqrt(information + 1) / alpha));
}
