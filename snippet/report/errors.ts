import { attempt } from "../attempt.ts";
import { trace } from "../qa/trace.ts";
import type { Run } from "../types.ts";
import { track } from "../visitor/tracking.ts";
import { enqueue } from "./enqueue.ts";

const MAX_PER_AGENT = 3;
const MAX_MESSAGE_LENGTH = 300;

/** Each agent has its own allowance per document, so that a noisy one cannot silence another. */
export const reportError = (run: Run | undefined, error: unknown) =>
  attempt(() => {
    if (!run) return;
    const { _code: code, _choices: choices } = run._agent;
    const message = String(error).slice(0, MAX_MESSAGE_LENGTH);
    const earlier = run._agent._errors ?? [];
    if (earlier.includes(message) || earlier.length >= MAX_PER_AGENT) return;
    run._agent._errors = [...earlier, message];
    if (WITH.qa) trace({ type: "error", agent: code, choice: choices[run._choice] as string, message });
    if (!(WITH.paused && run._agent._paused))
      track(() => enqueue({ a: code, c: choices[run._choice] as string, err: message }));
  });
