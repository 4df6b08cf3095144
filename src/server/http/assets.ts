import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { contentHash } from "../../compile/compile.ts";

type Encoding = "br" | "gzip" | "identity";

/** A file held in memory, compressed once. */
export interface Asset {
  type: string;
  hash: string;
  bodies: Record<Encoding, Uint8Array<ArrayBuffer>>;
}

/** Brotli's best quality is slow to compress, so it is kept for the script that every visitor loads. */
export const BROTLI_QUALITY = { usual: 5, best: constants.BROTLI_MAX_QUALITY };

export const toAsset = (text: string, type = "text/javascript", quality = BROTLI_QUALITY.usual): Asset => ({
  type: `${type}; charset=utf-8`,
  hash: contentHash(text),
  bodies: {
    br: brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: quality } }),
    gzip: gzipSync(text, { level: constants.Z_BEST_COMPRESSION }),
    identity: Buffer.from(text),
  },
});

export function sendAsset(c: Context, { type, hash, bodies }: Asset, cacheControl: string) {
  const encoding = accepts(c, {
    header: "Accept-Encoding",
    supports: ["br", "gzip"],
    default: "identity",
    // Browsers list gzip first, though they prefer Brotli.
    match: (offers, { supports, default: fallback }) =>
      supports.find((name) => offers.some((offer) => offer.type === name && offer.q > 0)) ?? fallback,
  }) as Encoding;
  // The ETag is weak because the three encodings share it, and a strong one promises the same bytes.
  const headers = {
    ETag: `W/"${hash}"`,
    "Cache-Control": cacheControl,
    Vary: "Accept-Encoding",
    "Access-Control-Allow-Origin": "*",
  };
  if (c.req.header("If-None-Match")?.includes(`"${hash}"`)) return c.body(null, 304, headers);
  return c.body(bodies[encoding], 200, {
    ...headers,
    "Content-Type": type,
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "cross-origin",
    ...(encoding !== "identity" && { "Content-Encoding": encoding }),
  });
}
