import { type Build, type CompileOptions, compile } from "../compile/compile.ts";
import { toRuntime } from "../core/runtime/definitions.ts";
import type { Runtime } from "../core/runtime/types.ts";
import { definitionsOf } from "../project/definitions.ts";
import { loadProject } from "../project/load.ts";
import type { Project } from "../project/project.ts";
import { PROJECT_FILES, watchFolder } from "../project/watch.ts";
import { type Asset, toAsset } from "./assets.ts";
import { type BatchReader, batchReader } from "./batches.ts";
import { inputReader } from "./inputs.ts";
import { type Locator, openLocator } from "./location.ts";

export interface Release {
  project: Project;
  build: Build;
  assets: Map<string, Asset>;
  readBatches: BatchReader;
  runtime: Runtime;
  definitions: Asset;
  readInputs: ReturnType<typeof inputReader>;
  locate: Locator;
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

export async function release(dir: string, options?: CompileOptions): Promise<Release> {
  const project = await loadProject(dir);
  const build = await compile(project, options);
  const assets = new Map(Object.entries(build.files).map(([name, text]) => [name, toAsset(text)]));
  const definitions = definitionsOf(project);
  return {
    project,
    build,
    assets,
    readBatches: batchReader(project),
    runtime: toRuntime(definitions),
    definitions: toAsset(JSON.stringify(definitions), "application/json"),
    readInputs: inputReader(definitions),
    locate: await openLocator(project),
  };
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
