import { InvalidArgumentError, Option } from "commander";
import { isWebAddress } from "../core/web-address.ts";

export const wholeNumber =
  (most: number, least = 0) =>
  (text: string) => {
    if (!/^\d+$/.test(text) || +text > most || +text < least)
      throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
    return +text;
  };

/** "5%" is 0.05. */
export function share(text: string) {
  const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Expected a number, such as 0.05 or 5%.");
  return value;
}

export function webAddress(text: string) {
  if (!isWebAddress(text))
    throw new InvalidArgumentError("Expected a URL that starts with http:// or https://.");
  return text;
}

export const origins = (text: string, earlier: string[] = []) => [
  ...earlier,
  ...text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((item) => new URL(webAddress(item)).origin.replace("%2A", "*")),
];

/** An option that the environment can set too: `--rate-limit` as WAXWING_RATE_LIMIT. */
export function setting(flags: string, description: string) {
  const option = new Option(flags, description);
  return option.env(`WAXWING_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

export const database = () =>
  setting("--db <url>", "a SQLite file or a postgres:// URL (default: .waxwing/waxwing.db in the project)");

export const environment = () =>
  setting("--env <name>", "the environment whose flags are enabled (default: production)");
