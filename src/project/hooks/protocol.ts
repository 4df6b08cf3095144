import type { Settings } from "../schema/settings.ts";

export const HOOK_NAMES = ["validateFlag", "validateAgent", "validateRevision"] as const;

export type HookName = (typeof HOOK_NAMES)[number];

/** What the sandbox's thread is asked. Without a name, it only loads the code. */
export interface HookCall {
  code: string;
  name?: HookName;
  args: unknown[];
  limits: Settings["hooks"];
}

export interface HookOutcome {
  /** What the hook threw, or the limit that it met. */
  error?: string;
  /** The error is a limit, not the hook's own judgement. */
  stopped?: boolean;
  value?: unknown;
  console: string[];
  exports: string[];
  incremental?: boolean;
}
