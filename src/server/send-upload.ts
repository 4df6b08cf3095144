import type { Context } from "hono";
import { inspectUpload, readUpload, type Upload } from "../project/uploads/folder.ts";
import { UnfitImage } from "../project/uploads/unfit.ts";

const CHUNK_BYTES = 256 * 1024;

/** A second guard for an SVG that is opened as a page: it runs nothing, and has no origin. */
const SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

/** Reads on as the client takes the bytes, so that a slow one holds little memory and no open file. */
function streamOf(upload: Upload) {
  let sent = 0;
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await readUpload(upload, sent, CHUNK_BYTES);
      controller.enqueue(chunk);
      sent += chunk.length;
      if (sent === upload.size) controller.close();
    },
  });
}

/** Answers with a file of the project's uploads, if it passes the checks. */
export async function sendUpload(c: Context, dir: string, name: string, cacheControl?: string) {
  const upload = await inspectUpload(dir, name);
  if (upload instanceof UnfitImage) {
    // The file may be on its way, and a CDN would go on saying that it is missing.
    c.header("Cache-Control", "no-store");
    return c.notFound();
  }
  const { type, size, hash } = upload;
  const usualCaching = name.includes(`-${hash}.`)
    ? "public, max-age=31536000, immutable"
    : "public, max-age=60";
  const headers = {
    ETag: `"${hash}"`,
    "Cache-Control": cacheControl ?? usualCaching,
    "Access-Control-Allow-Origin": "*",
    "Cross-Origin-Resource-Policy": "cross-origin",
    "Content-Security-Policy": SANDBOX,
    "X-Content-Type-Options": "nosniff",
  };
  if (c.req.header("If-None-Match")?.includes(headers.ETag)) return c.body(null, 304, headers);
  const described = { ...headers, "Content-Type": type, "Content-Length": String(size) };
  return c.req.method === "HEAD" ? c.body(null, 200, described) : c.body(streamOf(upload), 200, described);
}
