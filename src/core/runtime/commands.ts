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

function mistakeIn(command: Command | null | undefined): string | false {
  const { a, g, t, c, x, to, n, s, v, vc } = command ?? {};
  return (
    ((a == null ? 0 : 1) + (g == null ? 0 : 1) + (t == null ? 0 : 1) !== 1 &&
      'needs one of "a", "g" and "t"') ||
    (!isCode(a ?? g ?? t) && "has a code that is not 1 to 100 letters, digits, dashes or underscores") ||
    (!(isCodes(c) && isCodes(x) && isCodes(to)) && 'needs lists of codes in "c", "x" and "to"') ||
    (n != null && !(Number.isInteger(n) && n > 0) && 'needs a whole number above 0 in "n"') ||
    (s != null && s !== "p" && s !== "ok" && 'needs "p" or "ok" in "s"') ||
    (v != null &&
      !((typeof v === "number" || (typeof v === "string" && v.trim())) && Math.abs(+v) <= 1e12) &&
      'needs a number in "v"') ||
    (vc != null && !isCode(vc) && 'needs a currency code in "vc"')
  );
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
