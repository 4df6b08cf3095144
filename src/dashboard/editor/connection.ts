import type { Answer, Question } from "../../core/editor.ts";
import { relay } from "../api/tools.ts";
import { keepSession, type SessionRecord } from "./record.ts";

export interface Status {
  kind: "info" | "warning";
  text: string;
}

interface Options {
  record: SessionRecord;
  /** Absent after a reload of the dashboard. */
  site?: Window;
  answer(question: Question): Promise<Answer>;
  onStatus(status: Status | undefined): void;
  signal: AbortSignal;
}

const PATIENCE_MS = 15_000;
const CHECK_MS = 250;
const RETRY_MS = 2000;

const OPEN = "The visual editor is open in another tab. Its changes appear here as you make them.";
const UNANSWERED = "The editor has not answered. Check that the tag is on that page.";
const OUTDATED =
  "The site has the editor of an older Waxwing. Build the script again, and publish all its files.";

/**
 * Hears the editor's questions, and answers them in turn. They come as messages from its window. A site that sends
 * Cross-Origin-Opener-Policy cuts the windows apart, so that its own looks closed: then they come through the server.
 * https://html.spec.whatwg.org/multipage/browsers.html#cross-origin-opener-policies
 */
export function connect({ record, site, answer, onStatus, signal }: Options) {
  const warn = (text: string) => void onStatus({ kind: "warning", text });
  const patience = record.secret ? undefined : setTimeout(() => warn(UNANSWERED), PATIENCE_MS);
  let latest: { id?: string; answer?: Promise<Answer> } = {};
  let hasLeft = false;

  function hear(question: Question, sender: string) {
    clearTimeout(patience);
    if (sender !== record.origin)
      return warn(
        `The editor's window is at ${sender}, not ${record.origin}. If the site redirects, use the final address as the page to edit.`,
      );
    if (typeof question.secret !== "string" || !question.request) return warn(OUTDATED);
    record.secret ??= question.secret;
    if (question.secret !== record.secret) return;
    hasLeft = question.request.type === "leave";
    onStatus(hasLeft ? undefined : { kind: "info", text: OPEN });
    if (question.id !== latest.id) {
      const answered = Promise.resolve(latest.answer).then(() => answer(question));
      latest = {
        id: question.id,
        answer: answered.finally(() => signal.aborted || keepSession(hasLeft ? undefined : record)),
      };
    }
    return latest.answer;
  }

  addEventListener(
    "message",
    async ({ source, origin, data }) => {
      // A reload loses the handle of the window, but not its secret.
      const isEditor = site ? source === site : record.secret && data?.waxwing?.secret === record.secret;
      if (!isEditor || !data?.waxwing) return;
      const waxwing = await hear(data.waxwing, origin);
      if (waxwing) (source as Window).postMessage({ waxwing }, origin);
    },
    { signal },
  );

  async function listenThroughServer() {
    let reply: Answer | undefined;
    do {
      const heard = await relay(record.channel, reply, signal).catch(
        () => new Promise<null>((resolve) => setTimeout(resolve, RETRY_MS, null)),
      );
      reply = heard ? await hear(heard.question as unknown as Question, heard.origin) : undefined;
    } while (!signal.aborted && !hasLeft);
  }

  const watch = setInterval(() => {
    if (site && !site.closed) return;
    clearInterval(watch);
    if (site && record.secret) onStatus(undefined);
    if (!hasLeft) listenThroughServer();
  }, CHECK_MS);
  signal.addEventListener("abort", () => {
    clearTimeout(patience);
    clearInterval(watch);
  });
}
