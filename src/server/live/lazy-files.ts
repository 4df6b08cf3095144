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
    // A Map keeps the order of insertion, so its first key is then the one that was held longest ago.
    held.delete(name);
    held.set(name, asset);
    if (held.size > MAX_IN_MEMORY) held.delete(held.keys().next().value as string);
  };

  async function save(files: [string, Asset][]) {
    if (files.length) await mkdir(folder, { recursive: true });
    for (const [name, { bodies }] of files) await writeWhole(join(folder, name), bodies.identity);
    // Each build writes its own files and the previous build's again, so a file's age is the time since a build used it.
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
      const text = await readFile(join(folder, name), "utf8").catch(() => undefined);
      if (text === undefined) return undefined;
      const asset = toAsset(text);
      hold(name, asset);
      return asset;
    },
  };
}
