import { bodyLimit } from "hono/body-limit";
import { failure } from "./failure.ts";

export const MAX_BODY_BYTES = 256 * 1024;
export const MAX_NESTING = 32;

export const tooLarge = (bytes: number) =>
  `The body is larger than the limit of ${bytes < 2 ** 20 ? `${bytes / 1024} KB` : `${bytes / 2 ** 20} MB`}`;

export const limitBody = (maxSize = MAX_BODY_BYTES) =>
  bodyLimit({ maxSize, onError: (c) => failure(c, 413, tooLarge(maxSize)) });

const QUOTE = '"'.charCodeAt(0);
const BACKSLASH = "\\".charCodeAt(0);
const OPEN_LIST = "[".charCodeAt(0);
const CLOSE_LIST = "]".charCodeAt(0);
const OPEN_OBJECT = "{".charCodeAt(0);
const CLOSE_OBJECT = "}".charCodeAt(0);
const BYTE_ORDER_MARK = "\ufeff";

function nestsTooDeep(text: string): boolean {
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) isInString = !isInString;
    else if (code === BACKSLASH) index++;
    else if (isInString) continue;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      depth++;
      if (depth > MAX_NESTING) return true;
    }
  }
  return false;
}

/** `JSON.parse`, which first refuses deep nesting. Throws a `SyntaxError` that is fit to show. */
export function parseBody(text: string): unknown {
  if (nestsTooDeep(text))
    throw new SyntaxError(`Values in the body nest deeper than the limit of ${MAX_NESTING} levels`);
  try {
    return JSON.parse(text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text);
  } catch (error) {
    throw new SyntaxError(`The body is not valid JSON: ${(error as Error).message}`);
  }
}
