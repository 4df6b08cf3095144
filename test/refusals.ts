import { Refusal } from "../src/server/collector/rejection.ts";

/** What one of the collector's readers refuses with, as "kind: cause". */
export function refusalOf(read) {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `${error.kind}: ${error.cause}`;
  }
  return "accepted";
}
