import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { writeWhole } from "../../base/write-whole.ts";

export interface Revision {
  version: 1;
  number: number;
  time: string;
  comment: string;
  /** `dashboard`, `api`, or `disk` for a state that was found in the files. */
  source: string;
  /** Absent once deleted. */
  text?: string;
}

/** The earlier states of one agent, flag or part of the settings. `id` is made of codes only. */
export function revisionsOf(dir: string, id: string) {
  const folder = join(dir, ".waxwing", "revisions", id);
  const numbers = async () =>
    (await readdir(folder).catch(() => []))
      .flatMap((name) => (/^\d+\.json$/.test(name) ? Number.parseInt(name, 10) : []))
      .sort((a, b) => b - a);
  const get = (number = 0) =>
    readFile(join(folder, `${number}.json`), "utf8")
      .then((text): Revision => JSON.parse(text))
      .catch(() => undefined);

  return {
    /** Newest first. */
    numbers,
    get,
    latest: async () => get((await numbers())[0]),
    async add(fields: Pick<Revision, "comment" | "source" | "text">, time = new Date()) {
      const revision: Revision = {
        version: 1,
        number: ((await numbers())[0] ?? 0) + 1,
        time: time.toISOString(),
        ...fields,
      };
      await mkdir(folder, { recursive: true });
      await writeWhole(join(folder, `${revision.number}.json`), JSON.stringify(revision));
      return revision;
    },
    /** Takes back a revision whose change was not made after all. */
    remove: (number: number) => rm(join(folder, `${number}.json`), { force: true }),
  };
}
