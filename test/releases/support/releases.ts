// Finds the recorded releases. Each folder v1, v2, … gets the same tests.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const RELEASES_FOLDER = join(ROOT, "test/releases");

export function releaseNamed(name) {
  const path = (...parts) => join(RELEASES_FOLDER, name, ...parts);
  const text = (file) => readFileSync(path(file), "utf8");
  return { name, path, text, json: (file) => JSON.parse(text(file)) };
}

export const RELEASES = readdirSync(RELEASES_FOLDER)
  .filter((name) => /^v\d+$/.test(name))
  .map(releaseNamed);
