import type { Step } from "./selector-steps.ts";

/** What the QA build tells its bar, `waxwing regress` and the Playwright fixture. */

export const QA_COOKIE = "waxwing_qa";

export interface ActionState {
  module: string;
  selector?: string;
  /** Why it has not run, if it has not. */
  waiting?: string;
}

export interface ChangeSetState {
  name: string;
  /** Its URL conditions and view states hold. */
  open: boolean;
  /** It passed every gate. */
  applied: boolean;
  /** The gate that it has not passed. */
  reasons: string[];
  actions: ActionState[];
}

export interface AgentState {
  code: string;
  /** What this visitor gets, or would get past the gates. */
  choice?: string;
  /** How often its actions have changed the DOM on the spot. */
  edits: number;
  changeSets: ChangeSetState[];
}

export type QaEvent =
  | { type: "selection"; agent: string; choice: string }
  | { type: "goal"; goal: string; value?: number; sels: Record<string, string>; ignored?: string }
  | { type: "error"; agent: string; choice: string; message: string };

/** `window.waxwingTest`, set by a test before the page loads. Under it there is no bar and nothing is sent. */
export interface TestOptions {
  /** `null` switches an agent off. */
  forced: Record<string, string | null>;
  /** Agents that are not forced do not run. */
  only?: boolean;
}

export interface QaGlobals {
  waxwingTest?: TestOptions;
  waxwingTestEvent?: (event: QaEvent) => void;
  waxwingQa?: {
    state(): AgentState[];
    /** The elements that a selector matches, which only the script can tell if it goes by the page's own text. */
    find(steps: Step[][]): unknown[];
  };
}
