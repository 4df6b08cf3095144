import { onTestFinished } from "vitest";
import { Installation } from "./installation.ts";

/** Today's server on a copy of a release's project, until the test ends. */
export async function served(release, { database = undefined, ...options } = {}) {
  const installation = Installation.of(release, options);
  if (database) installation.env.WAXWING_DB = database;
  onTestFinished(() => installation.stop());
  return installation.start();
}
