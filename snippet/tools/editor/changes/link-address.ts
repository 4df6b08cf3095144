import { say } from "../session/state.ts";

/** An address as people type it. Left alone, "example.com/sale" would lead to a page of this site by that name. */
export function toLinkAddress(typed: string): string | undefined {
  const written = typed.trim();
  if (/^[^\s@/:]+@[^\s@/]+\.\w+$/.test(written)) return `mailto:${written}`;
  const isFile = /^[^/]+\.(html?|php|aspx?|jsp|pdf)([?#]|$)/i.test(written);
  if (/^([\w-]+\.)+[a-z]{2,}(:\d+)?([/?#]|$)/i.test(written) && !isFile) return `https://${written}`;
  const scheme = /^([^/?#:]*):/.exec(written)?.[1];
  if (scheme === undefined || /^(https?|mailto|tel|sms)$/i.test(scheme)) return written;
  say("error", "A link leads to a page, an email address or a phone number.");
}
