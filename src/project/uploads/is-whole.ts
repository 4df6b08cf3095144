// A browser shows the top of a picture that was cut off, and reports nothing. These follow each format's lengths
// to its end mark. They decode no pixels.

/** https://www.w3.org/TR/png-3/#5Chunk-layout */
export function isWholePng(bytes: Buffer): boolean {
  let hasPixels = false;
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const chunk = bytes.toString("latin1", at + 4, at + 8);
    if (chunk === "IEND") return hasPixels;
    hasPixels ||= chunk === "IDAT";
  }
  return false;
}

const START_OF_SCAN = 0xda;
const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);

/** A thumbnail in the metadata has an end mark of its own, and phones add data after the real one. */
export function isWholeJpeg(bytes: Buffer): boolean {
  let at = 2;
  while (at + 4 <= bytes.length) {
    const marker = bytes[at + 1];
    // Decoders skip padding between segments.
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) at++;
    else if (marker === START_OF_SCAN) return bytes.includes(END_OF_IMAGE, at);
    else at += 2 + bytes.readUInt16BE(at + 2);
  }
  return false;
}

const GIF_EXTENSION = 0x21;
const GIF_FRAME = 0x2c;
const GIF_END = 0x3b;

const paletteSize = (flags = 0) => (flags & 0x80 ? 3 * 2 ** ((flags & 7) + 1) : 0);

/** https://www.w3.org/Graphics/GIF/spec-gif89a.txt */
export function isWholeGif(bytes: Buffer): boolean {
  let at = 13 + paletteSize(bytes[10]);
  let hasFrame = false;
  while (bytes[at] === GIF_EXTENSION || bytes[at] === GIF_FRAME) {
    hasFrame ||= bytes[at] === GIF_FRAME;
    at += bytes[at] === GIF_FRAME ? 11 + paletteSize(bytes[at + 9]) : 2;
    for (let length = bytes[at]; length; length = bytes[at]) at += 1 + length;
    at++;
  }
  return hasFrame && bytes[at] === GIF_END;
}

export const isWholeWebp = (bytes: Buffer) => bytes.length > 20 && bytes.readUInt32LE(4) + 8 <= bytes.length;

/** An AVIF is a row of boxes. A size of 0 means "to the end", and 1 that a longer number follows. */
export function isWholeAvif(bytes: Buffer): boolean {
  let at = 0;
  let hasPixels = false;
  while (at + 8 <= bytes.length) {
    hasPixels ||= bytes.toString("latin1", at + 4, at + 8) === "mdat";
    let size = bytes.readUInt32BE(at) || bytes.length - at;
    if (size === 1 && at + 16 <= bytes.length) size = Number(bytes.readBigUInt64BE(at + 8));
    if (size < 8) return false;
    at += size;
  }
  return hasPixels && at <= bytes.length;
}
