import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { type ExportRequest, exportData } from "../results/export/export.ts";
import { readQuery, type WrittenQuery } from "../results/stats/query.ts";
import { withStore } from "./with-store.ts";

interface Options extends WrittenQuery, Pick<ExportRequest, "format" | "segments"> {
  db?: string;
  events?: boolean;
  qa?: boolean;
  out?: string;
}

export const exportTo = (dir: string, options: Options) =>
  withStore(dir, options, async (project, store) => {
    const written = { dataset: options.qa ? "qa" : undefined, ...options };
    const { dataset, agent, from, thru } = await readQuery(project, store, written);
    const kind = options.events ? "events" : "aggregates";
    const { format, segments } = options;
    const text = await exportData(store, { kind, format, segments, dataset, agent, from, thru });
    if (options.out) await pipeline(text, createWriteStream(options.out));
    else await pipeline(text, process.stdout, { end: false });
  });
