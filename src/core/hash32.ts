import murmur from "murmurhash3js-revisited";

// In the browser script the compiler swaps this module for one with only `x86.hash32`, cut out of the library.

const utf8 = new TextEncoder();
const ascii = Array.from({ length: 256 }, (_, length) => new Uint8Array(length));

/** Encoding costs more than hashing, so short ASCII text is copied into a buffer that we keep. */
function bytesOf(text: string): Uint8Array {
  const bytes = ascii[text.length];
  if (!bytes) return utf8.encode(text);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 127) return utf8.encode(text);
    bytes[index] = unit;
  }
  return bytes;
}

/** murmur3_x86_32 of the text's UTF-8. */
export const hash32 = (text: string, seed?: number): number => murmur.x86.hash32(bytesOf(text), seed);
