import { bodyLimit } from "hono/body-limit";
import { failure } from "./failure.ts";

const MOST_BODY_KB = 256;

export const limitBody = bodyLimit({
  maxSize: MOST_BODY_KB * 1024,
  onError: (c) => failure(c, 413, `The body is larger than the limit of ${MOST_BODY_KB} KB`),
});
