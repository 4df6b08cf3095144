import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { readAtMost } from "../../base/read-at-most.ts";
import { UserError } from "../../base/user-error.ts";
import { isSecureAddress, type Source } from "../../project/schema/sources.ts";
import { MAX_CSV_BYTES } from "./table.ts";

const TIMEOUT_MS = 120_000;
const MAX_REDIRECTS = 5;

type Bytes = AsyncIterable<Uint8Array>;

/** For messages and the history. A URL's query and password may be secret. */
export function originOf({ file, url, s3 }: Pick<Source, "file" | "url" | "s3">): string | undefined {
  if (url) return new URL(url).origin + new URL(url).pathname;
  return s3 ? `s3://${s3.bucket}/${s3.key}` : file;
}

async function fromWeb(address: string, signal: AbortSignal): Promise<Bytes> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    // `fetch` refuses a URL with a user and password, so they go in a header.
    const login =
      url.username && btoa(`${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`);
    const target = url.origin + url.pathname + url.search;
    const response = await fetch(target, {
      signal,
      redirect: "manual",
      headers: login ? { authorization: `Basic ${login}` } : {},
    });
    if (response.ok && response.body) return response.body;
    await response.body?.cancel();
    const next = response.headers.get("location");
    if (!next) throw new Error(`it answered ${response.status}`);
    const previous = url;
    url = new URL(next, target);
    if (!isSecureAddress(url.href) || (url.protocol === "http:" && previous.protocol !== "http:"))
      throw new Error("it redirects to an address without TLS");
  }
  throw new Error("it redirects too often");
}

async function fromS3(
  { region, bucket, key, owner, endpoint }: NonNullable<Source["s3"]>,
  signal: AbortSignal,
) {
  const sdk = await import("@aws-sdk/client-s3").catch(() => {
    throw new Error('S3 needs the AWS SDK: run "npm install @aws-sdk/client-s3"');
  });
  const client = new sdk.S3Client({
    region,
    endpoint,
    forcePathStyle: !!endpoint,
    requestHandler: { httpAgent: { keepAlive: false }, httpsAgent: { keepAlive: false } },
  });
  const command = new sdk.GetObjectCommand({ Bucket: bucket, Key: key, ExpectedBucketOwner: owner });
  const { Body } = await client.send(command, { abortSignal: signal }).catch(({ name, message }: Error) => {
    const hints: Record<string, string> = {
      AccessDenied:
        ". AWS says this also for a missing file, another bucket owner, or a KMS key that may not be used",
      PermanentRedirect: ". The bucket is in another region",
    };
    throw new Error(`${name}: ${message.replace(/\.$/, "")}${hints[name] ?? ""}`);
  });
  return Body as Bytes;
}

function open(
  dir: string,
  { file = "", url, s3 }: Pick<Source, "file" | "url" | "s3">,
): Bytes | Promise<Bytes> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  if (s3) return fromS3(s3, signal);
  if (url) return fromWeb(url, signal);
  return createReadStream(resolve(dir, file));
}

/** The bytes of a source's file. */
export async function download(
  dir: string,
  source: Pick<Source, "file" | "url" | "s3">,
): Promise<Uint8Array> {
  try {
    return await readAtMost(await open(dir, source), MAX_CSV_BYTES);
  } catch (error) {
    const { message, cause } = error as Error & { cause?: Error };
    throw new UserError(`Cannot read ${originOf(source)}: ${cause?.message || message}.`);
  }
}
