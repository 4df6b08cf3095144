import { dayFormatter } from "../../base/time.ts";
import { type Build, SCRIPT_FILE } from "../../compile/compile.ts";
import { toRuntime } from "../../core/runtime/definitions.ts";
import { definitionsOf } from "../../project/definitions.ts";
import type { Project } from "../../project/project.ts";
import type { SplitHistory } from "../../results/stats/splits.ts";
import type { StateHistory } from "../../results/stats/states.ts";
import { batchReader } from "../collector/batches.ts";
import { BROTLI_QUALITY, toAsset } from "../http/assets.ts";
import { inputReader } from "../runtime/inputs.ts";
import type { Locator } from "../runtime/location.ts";

interface Parts {
  history: SplitHistory;
  states: StateHistory;
  locate: Locator;
  build: Build;
}

/** Everything that is worked out once for one state of a project. */
export function toRelease(project: Project, { history, states, locate, build }: Parts) {
  const { files, prehide } = build;
  const definitions = definitionsOf(project);
  return {
    project,
    prehide,
    assets: new Map(
      Object.entries(files).map(([name, text]) => [
        name,
        toAsset(text, "text/javascript", name === SCRIPT_FILE ? BROTLI_QUALITY.best : BROTLI_QUALITY.usual),
      ]),
    ),
    readBatches: batchReader(project, history, states),
    dayOf: dayFormatter(project.settings.timezone),
    runtime: toRuntime(definitions),
    definitions: toAsset(JSON.stringify(definitions), "application/json"),
    readInputs: inputReader(definitions),
    locate,
  };
}

export type Release = ReturnType<typeof toRelease>;
