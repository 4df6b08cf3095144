import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { type ExportRequest, exportData } from "../results/export/export.ts";
import { readQuery, type WrittenQuery } from "../results/stats/query.ts";
import { withStore } from "./with-store.ts";

interface Options extends WrittenQuery, Pick<ExportRequest, "format" | "segments"> {
  db?: string;
  events?: boolean;
  results?: boolean;
  qa?: boolean;
  out?: string;
}

export const exportTo = (dir: string, options: Options) =>
  withStore(dir, options, async (project, store) => {
    const written = { dataset: options.qa ? "qa" : undefined, ...options };
    const query = await readQuery(project, store, written);
    const kind = (["events", "results"] as const).find((name) => options[name]) ?? "aggregates";
    const { format, segments } = options;
    const text = await exportData(project, store, { kind, format, segments, query });
    if (options.out) await pipeline(text, createWriteStream(options.out));
    else await pipeline(text, process.stdout, { end: false });
  });
