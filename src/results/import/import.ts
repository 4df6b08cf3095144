import { OWN_DATASETS } from "../../base/defaults.ts";
import { counted } from "../../base/format.ts";
import { UserError } from "../../base/user-error.ts";
import type { Problem } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import { code } from "../../project/schema/fields.ts";
import { DEFAULT_SOURCE, type ReadingOptions } from "../../project/schema/sources.ts";
import { oneOfKnown } from "../stats/query.ts";
import { SplitHistory } from "../stats/splits.ts";
import type { Store } from "../store/store.ts";
import { download, originOf } from "./download.ts";
import { readCounts } from "./read-counts.ts";

const MAX_RECORDED_MESSAGE_LENGTH = 2000;

export interface Imported {
  source: string;
  rows: number;
  agents: string[];
  message: string;
  warnings: Problem[];
}

export interface ImportRequest extends ReadingOptions {
  source?: string;
  /** Names the file in messages and in the history. */
  origin: string;
  read(): Promise<Uint8Array>;
}

/** Replaces the file's pairs of agent and day in a source's data set, or changes nothing. Both outcomes are recorded in the history of fetches. */
export async function importCounts(
  project: Project,
  store: Store,
  request: ImportRequest,
): Promise<Imported> {
  const { source = DEFAULT_SOURCE, origin } = request;
  if (OWN_DATASETS.includes(source))
    throw new UserError(`"${source}" holds Waxwing's own counts, which no import may change.`);
  if (code.safeParse(source).data !== source)
    throw new UserError("A source is named with letters, digits, dashes or underscores.");
  const declared = project.settings.sources.find((candidate) => candidate.code === source);
  const {
    dateOrder = declared?.dateOrder,
    decimal = declared?.decimal,
    skipUnknown = declared?.skipUnknown,
  } = request;
  const record = (ok: boolean, message: string) =>
    store.addFetch({
      source,
      at: Date.now(),
      origin,
      ok,
      message: message.slice(0, MAX_RECORDED_MESSAGE_LENGTH),
    });
  try {
    const file = {
      bytes: await request.read(),
      name: origin,
      dataset: source,
      dateOrder,
      decimal,
      skipUnknown,
    };
    const { rows, summary } = readCounts(project, await SplitHistory.load(store, project.agents), file);
    await store.replaceDays(source, rows);
    const { read, skipped, warnings } = summary;
    const agents = [...summary.agents].sort();
    const days = summary.days.size;
    const message = `Imported ${counted(read, "row")} over ${counted(days, "day")} for ${agents.join(", ") || "no agent"}${skipped ? `, and skipped ${skipped}` : ""}.`;
    await record(true, message);
    return { source, rows: read, agents, message, warnings };
  } catch (error) {
    if (error instanceof UserError) await record(false, error.message);
    throw error;
  }
}

export const fetchableSources = ({ settings }: Project) => settings.sources.filter(originOf);

export function fetchSource(project: Project, store: Store, name: string): Promise<Imported> {
  const sources = fetchableSources(project);
  oneOfKnown(
    "source to fetch named",
    name,
    sources.map((source) => source.code),
  );
  const source = sources.find((candidate) => candidate.code === name) as (typeof sources)[number];
  return importCounts(project, store, {
    source: name,
    origin: originOf(source) as string,
    read: () => download(project.dir, source),
  });
}
