import { type Build, compile } from "../compile/compile.ts";
import { loadProject } from "../project/load.ts";
import type { Project } from "../project/project.ts";
import { PROJECT_FILES, watchFolder } from "../project/watch.ts";
import { type Asset, toAsset } from "./assets.ts";
import { type BatchReader, batchReader } from "./batches.ts";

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
  const close = await watchFolder(dir, PROJECT_FILES, async () => {
    try {
      current = await release(dir);
      onRebuild();
    } catch (error) {
      onRebuild(error as Error);
    }
  });
  return {
    get current() {
      return current;
    },
    close,
  };
}
