import type { QaGlobals } from "../../../src/core/qa-state.ts";
import { attempt } from "../../attempt.ts";
import { querySteps } from "../../page/steps.ts";
import { readPreview, testOptions } from "../../qa/preview.ts";
import { start } from "../../start.ts";
import { showBar } from "./bar.ts";
import { handOverToEditor } from "./editor-entry.ts";
import { stateOf } from "./explain.ts";

/** Starts the QA build: the same runtime with every agent, previews and the bar. */
export const startQa = (...project: Parameters<typeof start>) =>
  attempt(() => {
    const [agents] = project;
    const globals = window as QaGlobals;
    if (globals.waxwingQa) return;
    globals.waxwingQa = { state: () => agents.map(stateOf), find: (steps) => querySteps(steps) };
    readPreview();
    handOverToEditor();
    start(...project);
    if (!testOptions() && top === self) showBar(agents);
  });
