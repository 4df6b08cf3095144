import { amendPolicy } from "./csp.ts";

/** The doctype, comments and opening tags that may come before the first element of the head. */
const PROLOGUE =
  /^(?:\xef\xbb\xbf)?(?:\s|<!--[\s\S]*?-->|<[!?][^>-][^>]*>|<(?:html|head)(?:\s(?:"[^"]*"|'[^']*'|[^'">])*)?>)*/i;

const META_POLICY = /<meta\s[^>]*http-equiv=["']?content-security-policy[^>]*>/gi;

export const isHtml = (contentType: string | null | undefined) => /^text\/html\b/i.test(contentType ?? "");

/** Puts tags first in a page's head. Latin-1 maps bytes to characters one to one, so any ASCII-based encoding survives. */
export function injectTags(
  page: Uint8Array,
  tags: string,
  edit = (html: string) => html,
): Buffer<ArrayBuffer> {
  const html = edit(Buffer.from(page).toString("latin1")).replace(META_POLICY, (meta) =>
    meta.replace(
      /(\scontent=")([^"]*)/i,
      (_, name, policy) => name + amendPolicy(policy.replace(/&(#39|#x27|apos);/g, "'")),
    ),
  );
  return Buffer.from(
    html.replace(PROLOGUE, (prologue) => prologue + tags),
    "latin1",
  );
}
