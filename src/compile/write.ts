import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { writeWhole } from "../base/write-whole.ts";
import { type Build, QA_FILE_PREFIX, SCRIPT_FILE } from "./compile.ts";

/**
 * Each file appears whole, and the script last, so a web server on that folder never offers a broken set.
 * Lazy files and images of earlier builds stay, since cached scripts still ask for them.
 */
export async function writeBuild({ files, uploads }: Build, folder: string) {
  await mkdir(folder, { recursive: true });
  for (const [address, source] of Object.entries(uploads)) {
    const path = join(folder, address);
    await mkdir(dirname(path), { recursive: true });
    await writeWhole(path, await readFile(source));
  }
  const names = Object.keys(files).sort((a, b) => Number(a === SCRIPT_FILE) - Number(b === SCRIPT_FILE));
  for (const name of names) await writeWhole(join(folder, name), files[name] as string);
  // An earlier QA build would keep drafts readable without the token, or with an old one.
  for (const name of await readdir(folder)) {
    if (name.startsWith(QA_FILE_PREFIX) && /\.js(\.map)?$/.test(name) && !names.includes(name))
      await rm(join(folder, name));
  }
}
