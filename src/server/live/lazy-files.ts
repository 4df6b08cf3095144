import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { DAY_MS } from "../../base/time.ts";
import { writeWhole } from "../../base/write-whole.ts";
import { type Asset, toAsset } from "../http/assets.ts";

export const HASHED_FILE = /^waxwing-[\da-f]{16}\.js$/;

const KEPT_MS = 7 * DAY_MS;
const MAX_IN_MEMORY = 200;

/** Keeps the lazy files of earlier builds, across restarts too, for the cached scripts and open tabs that name them. */
export function lazyFiles(projectDir: string) {
  const folder = join(projectDir, ".waxwing", "lazy");
  const held = new Map<string, Asset>();
  const hold = (name: string, asset: Asset) => {
    held.delete(name);
    held.set(name, asset);
    if (held.size > MAX_IN_MEMORY) held.delete(held.keys().next().value as string);
    return asset;
  };

  async function save(files: [string, Asset][]) {
    if (files.length) await mkdir(folder, { recursive: true });
    for (const [name, { bodies }] of files) await writeWhole(join(folder, name), bodies.identity);
    // Age counts from the last build that had the file, or replaced one that had.
    const times = await Promise.all(
      (await readdir(folder)).map(async (name) => [name, (await stat(join(folder, name))).mtimeMs] as const),
    );
    for (const [name, time] of times) if (time < Date.now() - KEPT_MS) await rm(join(folder, name));
  }

  return {
    async keep(assets: Iterable<[string, Asset]>) {
      const files = [...assets].filter(([name]) => HASHED_FILE.test(name));
      for (const [name, asset] of files) hold(name, asset);
      // On a read-only disk they last as long as the process.
      await save(files).catch(() => {});
    },
    async get(name: string): Promise<Asset | undefined> {
      if (held.has(name) || !HASHED_FILE.test(name)) return held.get(name);
      return readFile(join(folder, name), "utf8").then(
        (text) => hold(name, toAsset(text)),
        () => undefined,
      );
    },
  };
}
