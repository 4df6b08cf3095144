import { attemptUrl } from "../attempt-url.ts";
import { hash32 } from "../hash32.ts";

// What conditions derive from a value, one export each so that a script holds only those in use.

export { decode } from "../decode.ts";
export { browser, device, os } from "../user-agent.ts";

const eachItem = (value: unknown, convert: (item: unknown) => unknown) =>
  Array.isArray(value) ? value.map(convert) : convert(value);

/** Follows a dotted path, through own properties only. */
export const at = (value: unknown, path: string[]) =>
  path.reduce(
    (parent, key) =>
      parent && typeof parent === "object" && Object.hasOwn(parent, key)
        ? Reflect.get(parent, key)
        : undefined,
    value,
  );

export const lower = (value: unknown) =>
  eachItem(value, (item) => (typeof item === "string" ? item.toLowerCase() : item));

export const size = (value: unknown) => (value as unknown[] | undefined)?.length;

export const type = (value: unknown) =>
  value == null ? "null" : Array.isArray(value) ? "array" : typeof value;

export const json = (value: unknown) => JSON.stringify(value);

/** Text that sorts as versions do. A release ends in "~", which puts it after its pre-releases. */
export const version = (value: unknown) => {
  const parts = `${value || 0}`.replace(/^v|\+.*/g, "").split(/[-.]/);
  return [...parts, ...(parts.length === 3 ? "~" : "")]
    .map((part) => (/^\d+$/.test(part) ? part.padStart(12) : part))
    .join("-");
};

/** 64 bits of a value: enough to recognise it, and too few to spell it out. */
export const digest = (value: unknown) =>
  eachItem(value, (item) =>
    item == null ? item : [2, 3].map((seed) => hash32(`${seed}${item}`, seed).toString(36)).join("-"),
  );

export const withoutQuery = (url?: string) => url?.replace(/^[^/]*\/\/(www\.)?|[?#].*/g, "");

export const hostOf = (url?: string) => attemptUrl(url)?.hostname;

export const searchTerms = (referrer?: string) =>
  ["q", "p", "query", "text", "wd"]
    .map((name) => attemptUrl(referrer)?.searchParams.get(name))
    .find(Boolean) ?? undefined;

export const deviceType = (device?: string) => (device === "tablet" ? "mobile" : device);

export type Clock = [weekday: number, minute: number];

export const hour = (clock: Clock) => Math.floor(clock[1] / 60);

export const minute = (clock: Clock) => clock[1];

export const weekday = (clock: Clock) => clock[0];

export const weekPart = (clock: Clock) => (clock[0] % 6 ? "weekday" : "weekend");

/** The first session is the half hour from when a visitor was first seen. */
export const isRecent = (time: unknown) => !(Date.now() - (time as number) > 1_800_000);

/** An IPv4 or IPv6 address as 128 binary digits, so that a network is a prefix. */
export const bits = (address: unknown) => {
  const hex = (high: string, low: string) => (+high * 256 + +low).toString(16);
  const [head = [], tail = []] = `${address}`
    .replace(/^(?=\d+\.)/, "::ffff:")
    .replace(/(\d+)\.(\d+)\.(\d+)\.(\d+)$/, (_, a, b, c, d) => `${hex(a, b)}:${hex(c, d)}`)
    .split("::")
    .map((half) => half.split(":").filter(Boolean));
  return [...head, ...Array(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail]
    .map((group) => Number(`0x${group}`).toString(2).padStart(16, "0"))
    .join("");
};

/** Place names are compared without case, spaces or punctuation, as Optimizely writes them. */
export const placeName = (name: unknown) =>
  name == null
    ? name
    : `${name}`
        .normalize("NFD")
        .toUpperCase()
        .replace(/[^A-Z\d]/g, "");
