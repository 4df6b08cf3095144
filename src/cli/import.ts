import { formatTable } from "../base/format.ts";
import { UserError } from "../base/user-error.ts";
import { formatProblem } from "../project/problems.ts";
import type { Project } from "../project/project.ts";
import type { ReadingOptions } from "../project/schema/sources.ts";
import { download } from "../results/import/download.ts";
import { fetchableSources, fetchSource, type Imported, importCounts } from "../results/import/import.ts";
import type { Store } from "../results/store/store.ts";
import { withStore } from "./with-store.ts";

interface Options {
  db?: string;
  source?: string;
}

function announce({ message, source, warnings }: Imported) {
  for (const warning of warnings) console.error(formatProblem(warning));
  console.log(`${message} See them with: waxwing report --dataset ${source}`);
}

export const importFile = (dir: string, file: string, options: Options & ReadingOptions) =>
  withStore(dir, { ...options, create: true }, async (project, store) => {
    const read = () => download(".", { file });
    announce(await importCounts(project, store, { ...options, origin: file, read }));
  });

async function printHistory(store: Store, only?: string) {
  const records = (await store.fetches()).filter(({ source }) => !only || source === only);
  if (!records.length) return console.log("Nothing has been imported.");
  const lines = formatTable(
    records.map(({ at, source, ok }) => [new Date(at).toISOString(), source, ok ? "ok" : "error"]),
  );
  for (const [index, { message }] of records.entries())
    console.log(`${lines[index]}  ${message.split("\n")[0]}`);
}

/** A source that fails makes the command fail, but does not keep the others from being fetched. */
async function fetchEach(project: Project, store: Store, only?: string) {
  const codes = only ? [only] : fetchableSources(project).map(({ code }) => code);
  if (!codes.length) throw new UserError('waxwing.json has no "sources" with a file, a URL or an S3 object.');
  for (const code of codes) {
    try {
      announce(await fetchSource(project, store, code));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      console.error(error.message);
      process.exitCode = 1;
    }
  }
}

export const fetchSources = (dir: string, { source, history, db }: Options & { history?: boolean }) =>
  withStore(dir, { db, create: !history }, (project, store) =>
    history ? printHistory(store, source) : fetchEach(project, store, source),
  );
