/** Gathers a stream, and stops reading it once it is over the limit. */
export async function readAtMost(
  stream: AsyncIterable<Uint8Array> | Uint8Array[],
  maxBytes: number,
): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes)
      throw new Error(`it is larger than the limit of ${maxBytes.toLocaleString("en")} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
