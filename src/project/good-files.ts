import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { writeWhole } from "../base/write-whole.ts";
import type { JsonDocument } from "./files/json-document.ts";
import { type GoodFile, SETTINGS_FILE } from "./load.ts";
import type { Project } from "./project.ts";

export const GOOD_FILES = ".waxwing/last-good.json";

/** The definitions that last loaded together, by file. */
export type GoodFiles = Map<string, GoodFile>;

export const goodFilesOf = ({ agents, vocabulary }: Project, documents: JsonDocument[]): GoodFiles =>
  new Map(
    documents.map(({ file, source }) => [
      file,
      file === SETTINGS_FILE
        ? { text: source, vocabulary }
        : { text: source, bundles: agents.find((agent) => agent.file === file)?.bundles },
    ]),
  );

/** Empty if no server has left any that this release can read. */
export async function readGoodFiles(dir: string): Promise<GoodFiles> {
  try {
    const { version, files } = JSON.parse(await readFile(join(dir, GOOD_FILES), "utf8"));
    return new Map(version === 1 ? Object.entries(files) : []);
  } catch {
    return new Map();
  }
}

export async function writeGoodFiles(dir: string, files: GoodFiles) {
  const path = join(dir, GOOD_FILES);
  await mkdir(dirname(path), { recursive: true });
  await writeWhole(path, JSON.stringify({ version: 1, files: Object.fromEntries(files) }));
}
