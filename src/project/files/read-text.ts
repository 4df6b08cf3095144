import { readFile, stat } from "node:fs/promises";
import { type Problem, placeAt } from "../problems.ts";

const MEGABYTE = 1024 * 1024;

/** Source text starts with ASCII, so even without a byte-order mark a zero byte gives UTF-16 away. */
export function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** Reads UTF-8 or UTF-16. `file` is the name to use in messages. */
export async function readText(
  path: string,
  file: string,
  maxBytes = 2 * MEGABYTE,
): Promise<string | Problem> {
  const refuse = (message: string) => ({ file, line: 1, column: 1, message });
  let bytes: Uint8Array;
  try {
    const info = await stat(path);
    if (!info.isFile()) return refuse("This is not a file.");
    if (info.size > maxBytes)
      return refuse(`The file is larger than the limit of ${maxBytes / MEGABYTE} MB.`);
    bytes = await readFile(path);
  } catch (error) {
    return refuse(`Cannot read the file (${(error as NodeJS.ErrnoException).code}).`);
  }
  return decodeText(bytes, file);
}

export function decodeText(bytes: Uint8Array, file: string): string | Problem {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A guess at the code page could put garbled text in front of visitors.
    const text = new TextDecoder(encoding).decode(bytes);
    return {
      ...placeAt(file, text, text.indexOf("\ufffd")),
      message: `This character is not valid ${encoding.toUpperCase()}; the file may be in a legacy code page such as Windows-1252. Save it as UTF-8.`,
    };
  }
}
