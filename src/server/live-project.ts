import { relative, sep } from "node:path";
import { watch } from "chokidar";
import { type Build, compile } from "../compile/compile.ts";
import { loadProject } from "../project/load.ts";
import type { Project } from "../project/project.ts";
import { type Asset, toAsset } from "./assets.ts";
import { type BatchReader, batchReader } from "./batches.ts";

/** Editors write a file in several steps. */
const SETTLE_MS = 60;

export interface Release {
  project: Project;
  build: Build;
  assets: Map<string, Asset>;
  readBatches: BatchReader;
}

export interface LiveProject {
  /** The last build that succeeded. */
  readonly current: Release;
  close(): Promise<void>;
}

export interface LiveOptions {
  /** Called after each change on disk, with the error if the build failed. */
  onRebuild(error?: Error): void;
}

async function release(dir: string): Promise<Release> {
  const project = await loadProject(dir);
  const build = await compile(project);
  const assets = new Map(Object.entries(build.files).map(([name, text]) => [name, toAsset(text)]));
  return { project, build, assets, readBatches: batchReader(project) };
}

/** Builds a project, and again whenever its files change. */
export async function openLiveProject(folder: string, { onRebuild }: LiveOptions): Promise<LiveProject> {
  let current = await release(folder);
  const { dir } = current.project;
  let building: Promise<void> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const rebuild = async () => {
    try {
      current = await release(dir);
      onRebuild();
    } catch (error) {
      onRebuild(error as Error);
    }
  };

  const watcher = watch(dir, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (path, info) =>
      relative(dir, path)
        .split(sep)
        .some((part) => part.startsWith(".") || part === "node_modules") ||
      (!!info?.isFile() && !/\.(jsonc?|[cm]?[jt]s)$/i.test(path)),
  });
  watcher.on("error", (error) => onRebuild(error as Error));
  watcher.on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      building = building.then(rebuild);
    }, SETTLE_MS);
  });
  await new Promise<void>((resolve) => watcher.once("ready", resolve));

  return {
    get current() {
      return current;
    },
    async close() {
      await watcher.close();
      clearTimeout(timer);
      await building;
    },
  };
}
