import { readAmount } from "../../src/core/amount.ts";
import type { Worth } from "../../src/core/events.ts";
import { convert } from "../../src/core/runtime/currency.ts";
import type { Given, Goal } from "../types.ts";

/** The event format's limits. */
const MAX_VALUE = 1e12;
const MAX_LENGTH = 200;
/** These have three decimals, so "1.250 KWD" is not over a thousand. */
const THREE_DECIMALS = /BHD|JOD|KWD|LYD|OMR|TND/;

const toText = (given: unknown) => `${given ?? ""}`.trim().slice(0, MAX_LENGTH) || undefined;

/**
 * The amount in the goal's currency, if that is beyond doubt. Else it goes as it was given: the collector reads
 * more forms than is worth the bytes here, and counts the rest as a problem.
 */
export const worthOf = (goal: Goal, given: Given): Worth => {
  const amount = toText(given.v);
  const order = toText(given.order);
  // A goal that names no currency adds up the numbers as they come, unless the project has a rate for them.
  const named = toText(given.vc)?.toUpperCase();
  const vc = goal._currency || SETTINGS.rates[named as string] ? named : undefined;
  const marks = vc && vc !== goal._currency ? undefined : goal._marks;
  const isDoubtful = THREE_DECIMALS.test(`${named ?? goal._currency}`) && !/^[\d.]+$/.test(`${amount}`);
  const read = typeof given.v === "number" ? given.v : readAmount(`${amount}`, marks);
  const value = vc ? convert(read, vc, goal._currency, SETTINGS.rates) : read;
  return Math.abs(value) <= MAX_VALUE && !isDoubtful ? { v: value, order } : { amount, vc: named, order };
};
