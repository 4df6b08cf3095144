import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A file of a library whose text the bundler edits. The edits are known to fit this version only. */
export interface Pinned {
  name: string;
  version: string;
  file: string;
}

export async function readPinned({ name, version, file }: Pinned): Promise<string> {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
  const installed = JSON.parse(await readFile(manifest, "utf8")).version;
  if (installed !== version) {
    throw new Error(
      `Waxwing edits the source of ${name} ${version}, but ${installed} is installed. Remove whatever overrides its version.`,
    );
  }
  return readFile(join(dirname(manifest), file), "utf8");
}
