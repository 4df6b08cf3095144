import { InvalidArgumentError, Option } from "commander";
import { isWebAddress } from "../core/web-address.ts";

export function wholeNumber(max: number, min = 0) {
  return (text: string) => {
    const value = Number(text);
    if (!/^\d+$/.test(text) || value > max || value < min)
      throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
    return value;
  };
}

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

/** The star of "https://*.example.com" must stay a star, even if the URL parser escapes it. */
const originOf = (address: string) => new URL(webAddress(address)).origin.replace("%2A", "*");

/** Adds to those of earlier uses of the same option. */
export function origins(text: string, earlier: string[] = []) {
  const addresses = text.split(/[\s,]+/).filter(Boolean);
  return [...earlier, ...addresses.map(originOf)];
}

/** An option that the environment can set too: `--rate-limit` as WAXWING_RATE_LIMIT. */
export function setting(flags: string, description: string) {
  const option = new Option(flags, description);
  return option.env(`WAXWING_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

export const database = () =>
  setting("--db <url>", "a SQLite file or a postgres:// URL (default: .waxwing/waxwing.db in the project)");

export const environment = () =>
  setting("--env <name>", "the environment whose flags are enabled (default: production)");
