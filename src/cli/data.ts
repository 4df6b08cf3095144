import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { counted, formatTable } from "../base/format.ts";
import { UserError } from "../base/user-error.ts";
import { formatProblem } from "../project/problems.ts";
import type { ReadingOptions } from "../project/schema/sources.ts";
import { type ExportRequest, exportData } from "../results/export/export.ts";
import { signUrl } from "../results/export/signed-url.ts";
import { download } from "../results/import/download.ts";
import { fetchableSources, fetchSource, type Imported, importCounts } from "../results/import/import.ts";
import { readQuery, type WrittenQuery } from "../results/stats/query.ts";
import { loadKeys } from "../server/access/keys.ts";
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
  withStore(dir, { ...options, create: true }, async (project, store) =>
    announce(
      await importCounts(project, store, { ...options, origin: file, read: () => download(".", { file }) }),
    ),
  );

export const fetchSources = (dir: string, { source, history, db }: Options & { history?: boolean }) =>
  withStore(dir, { db, create: !history }, async (project, store) => {
    if (history) {
      const records = (await store.fetches()).filter((record) => !source || record.source === source);
      const lines = formatTable(
        records.map(({ at, source: code, ok }) => [new Date(at).toISOString(), code, ok ? "ok" : "error"]),
      );
      return console.log(
        lines.map((line, index) => `${line}  ${records[index]?.message.split("\n")[0]}`).join("\n") ||
          "Nothing has been imported.",
      );
    }
    const codes = source ? [source] : fetchableSources(project).map(({ code }) => code);
    if (!codes.length)
      throw new UserError('waxwing.json has no "sources" with a file, a URL or an S3 object.');
    for (const code of codes) {
      await fetchSource(project, store, code).then(announce, (error) => {
        if (!(error instanceof UserError)) throw error;
        console.error(error.message);
        process.exitCode = 1;
      });
    }
  });

type ExportOptions = Options &
  WrittenQuery &
  Pick<ExportRequest, "format"> & { events?: boolean; qa?: boolean; out?: string };

export const exportTo = (dir: string, options: ExportOptions) =>
  withStore(dir, options, async (project, store) => {
    const { dataset, agent, from, thru } = await readQuery(project, store, {
      dataset: options.qa ? "qa" : undefined,
      ...options,
    });
    const text = await exportData(store, {
      kind: options.events ? "events" : "aggregates",
      format: options.format,
      dataset,
      agent,
      from,
      thru,
    });
    await (options.out
      ? pipeline(text, createWriteStream(options.out))
      : pipeline(text, process.stdout, { end: false }));
  });

export const sign = async (url: string, dir: string) =>
  console.log(signUrl(url, process.env.WAXWING_ADMIN_KEY || (await loadKeys(dir, { create: false })).admin));

export const erase = (dir: string, { visitor, db }: Options & { visitor: string }) =>
  withStore(dir, { db }, async (_, store) =>
    console.log(
      `Erased ${counted(await store.erase(visitor), "event")}. The aggregates, which name nobody, stay.`,
    ),
  );
