import { createHmac } from "node:crypto";

export const SIGNATURE_SECONDS = 300;

/** `target` is the path and the query, exactly as they are sent, up to `&sig=`. */
export const signatureOf = (target: string, key: string) =>
  createHmac("sha256", key).update(target).digest("hex");

/**
 * Signs the URL of an export, so that for five minutes it stands in for the key.
 *
 * @example
 * await fetch(signUrl("https://ab.example.com/default/export/events?format=jsonl", key));
 */
export function signUrl(address: string, key: string, now = Date.now()): string {
  const url = new URL(address);
  url.searchParams.delete("sig");
  url.searchParams.set("time", String(Math.floor(now / 1000)));
  const target = url.pathname + url.search;
  return `${url.origin}${target}&sig=${signatureOf(target, key)}`;
}
