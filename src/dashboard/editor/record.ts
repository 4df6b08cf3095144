import { DAY_MS } from "../../base/time.ts";
import type { AgentWork, SavedAgent } from "../agent/draft.ts";
import type { DraftStart } from "../use-draft.ts";

// What the dashboard keeps in the browser, so that a reload loses neither the editor's window nor its work.

/** One opening of the editor. */
export interface SessionRecord {
  agent: string;
  channel: string;
  /** The site's. */
  origin: string;
  /** The change set from which it was opened. */
  index: number;
  choice: string;
  /** The goals that it made. The editor sees no others. */
  goals: { code: string; page?: string }[];
  /** From the first question. Only its asker is answered from then on. */
  secret?: string;
  /** Where the window arrived, which a redirect may have made another page than was opened. */
  landing?: string;
}

const SESSION = "waxwing-editor-session";
const KEPT_MS = 7 * DAY_MS;

const draftKey = (agent: string) => `waxwing-draft ${location.pathname} ${agent}`;

// Storage may be blocked or full. The editor then works as long as this page stays.

function read<Value>(storage: "localStorage" | "sessionStorage", key: string): Value | undefined {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

function write(storage: "localStorage" | "sessionStorage", key: string, value: unknown) {
  try {
    if (value) window[storage].setItem(key, JSON.stringify(value));
    else window[storage].removeItem(key);
  } catch {}
}

export const keepSession = (record?: SessionRecord) => write("sessionStorage", SESSION, record);

export function keptSession(agent: string) {
  const record = read<SessionRecord>("sessionStorage", SESSION);
  return record?.agent === agent ? record : undefined;
}

type KeptDraft = DraftStart<SavedAgent, AgentWork>;

/** With what it was based on, so that saving it later still notices a colleague's change. */
export const keepDraft = (agent: string, draft?: KeptDraft) =>
  write("localStorage", draftKey(agent), draft && { ...draft, at: Date.now() });

export function keptDraft(agent: string): KeptDraft | undefined {
  const kept = read<KeptDraft & { at: number }>("localStorage", draftKey(agent));
  return kept && Date.now() - kept.at < KEPT_MS ? kept : undefined;
}
