/** The chance of any false verdict on one goal of one agent, however often one looks. */
export const ALPHA = 0.05;

/** The interval is tightest, relative to a one-look interval, near this many visitors in the two variations. */
const TUNED_FOR = 10_000;

/**
 * How many standard errors wide an always-valid interval is on each side. This is the normal-mixture
 * confidence sequence of Waudby-Smith, Arbour, Sinha, Kennedy and Ramdas.
 */
export function sequentialWidth(visitors: number, alpha: number): number {
  const surprise = -2 * Math.log(alpha);
  const information = (visitors * (surprise + Math.log(surprise + 1))) / TUNED_FOR;
  return Math.sqrt(((2 * (information + 1)) / information) * Math.log(Math.sqrt(information + 1) / alpha));
}
