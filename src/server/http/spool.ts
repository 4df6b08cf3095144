import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { tooLarge } from "./body-limit.ts";
import { Refused } from "./failure.ts";

/** Writes a request's body to a file as it comes, for as long as `work` takes. */
export async function withBodyInFile<Result>(
  request: IncomingMessage,
  maxBytes: number,
  work: (path: string) => Promise<Result>,
) {
  if (Number(request.headers["content-length"]) > maxBytes) throw new Refused(413, tooLarge(maxBytes));
  async function* chunks() {
    let size = 0;
    // The connection stays open for the refusal.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > maxBytes) throw new Refused(413, tooLarge(maxBytes));
      yield chunk;
    }
  }
  const folder = await mkdtemp(join(tmpdir(), "waxwing-upload-"));
  try {
    const path = join(folder, "body");
    await pipeline(chunks, createWriteStream(path));
    return await work(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
