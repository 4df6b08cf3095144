import { IDENTIFIER } from "../identifiers.ts";
import type { Command } from "./types.ts";

export const MAX_COMMANDS = 100;

/** The caller's mistake. Nothing was recorded. */
export class CommandError extends Error {}

export const demand = (condition: unknown, message: string) => {
  if (!condition) throw new CommandError(message);
};

const isCode = (value: unknown) => typeof value === "string" && IDENTIFIER.test(value);

const isCodes = (value: unknown) => value == null || (Array.isArray(value) && value.every(isCode));

/** Shop templates often print amounts as text. The limit is the event format's. */
const isAmount = (value: unknown) =>
  (typeof value === "number" || (typeof value === "string" && value.trim())) && Math.abs(+value) <= 1e12;

const isOrder = (value: unknown) =>
  typeof value === "number" || (typeof value === "string" && value.length <= 200);

function mistakeIn(command: Command | null | undefined): string | undefined {
  const { a, g, t, c, x, to, n, s, v, vc, order } = command ?? {};
  if ([a, g, t].filter((code) => code != null).length !== 1) return 'needs one of "a", "g" and "t"';
  if (!isCode(a ?? g ?? t)) return "has a code that is not 1 to 100 letters, digits, dashes or underscores";
  if (![c, x, to].every(isCodes)) return 'needs lists of codes in "c", "x" and "to"';
  if (n != null && !(Number.isInteger(n) && n > 0)) return 'needs a whole number above 0 in "n"';
  if (s != null && s !== "p" && s !== "ok") return 'needs "p" or "ok" in "s"';
  if (v != null && !isAmount(v)) return 'needs a number in "v"';
  if (vc != null && !isCode(vc)) return 'needs a currency code in "vc"';
  if (order != null && !isOrder(order))
    return 'needs a number, or text of at most 200 characters, in "order"';
}

export function checkCommands(commands: unknown): asserts commands is Command[] {
  demand(
    Array.isArray(commands) && commands.length <= MAX_COMMANDS,
    `"commands" must be a list of at most ${MAX_COMMANDS}`,
  );
  (commands as Command[]).forEach((command, index) => {
    const mistake = mistakeIn(command);
    if (mistake) throw new CommandError(`commands[${index}] ${mistake}`);
  });
}
