import { type Build, type CompileOptions, compile } from "../../compile/compile.ts";
import type { Project } from "../../project/project.ts";
import type { LiveStore } from "../live/live-store.ts";
import { createLane } from "./lane.ts";
import { TASKS, type Tasks } from "./tasks.ts";

/** People save several times in a row, and a minifier that has warmed up is twice as fast. */
const BUILDER_IDLE_MS = 60_000;

/** Does the server's long work elsewhere, since every page of the site waits for the script. */
export function createWorkshop(store: LiveStore) {
  // A slow source must not hold up a recount, nor either of them a Stop.
  const lanes = { imports: createLane(), counts: createLane(), builds: createLane(BUILDER_IDLE_MS) };

  return {
    async run<Name extends keyof Tasks>(task: Name, project: Project, input: Parameters<Tasks[Name]>[2]) {
      await store.ping();
      const lane = task === "importUpload" || task === "fetchSource" ? lanes.imports : lanes.counts;
      // No other process can see a database in memory.
      const result = store.url.endsWith(":memory:")
        ? TASKS[task](project, store, input as never)
        : lane.run({ task, project, url: store.url, input });
      return result as ReturnType<Tasks[Name]>;
    },

    /** A build that fails elsewhere is tried here, which gives its own error, and lets a Stop through in any case. */
    async compile(project: Project, options?: CompileOptions): Promise<Build> {
      const built = options?.quick
        ? undefined
        : await lanes.builds.run({ task: "compile", project, options }).catch(() => {});
      return (built as Build | undefined) ?? compile(project, options);
    },

    async close() {
      for (const lane of Object.values(lanes)) lane.close();
    },
  };
}

export type Workshop = ReturnType<typeof createWorkshop>;
