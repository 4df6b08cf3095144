import { bodyLimit } from "hono/body-limit";
import { failure } from "./failure.ts";

export const MAX_BODY_BYTES = 256 * 1024;
export const MAX_NESTING = 32;

export const tooLarge = (bytes: number) =>
  `The body is larger than the limit of ${bytes < 2 ** 20 ? `${bytes / 1024} KB` : `${bytes / 2 ** 20} MB`}`;

export const limitBody = (maxSize = MAX_BODY_BYTES) =>
  bodyLimit({ maxSize, onError: (c) => failure(c, 413, tooLarge(maxSize)) });

const [QUOTE, BACKSLASH, OPEN, CLOSE] = [34, 92, 123, 125];

/** `JSON.parse`, which first refuses deep nesting. Throws a `SyntaxError` that is fit to show. */
export function parseBody(text: string): unknown {
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) isInString = !isInString;
    else if (code === BACKSLASH) index++;
    // Square and curly brackets differ in one bit.
    else if (!isInString && (code | 32) === CLOSE) depth--;
    else if (!isInString && (code | 32) === OPEN && ++depth > MAX_NESTING)
      throw new SyntaxError(`Values in the body nest deeper than the limit of ${MAX_NESTING} levels`);
  }
  try {
    return JSON.parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  } catch (error) {
    throw new SyntaxError(`The body is not valid JSON: ${(error as Error).message}`);
  }
}
