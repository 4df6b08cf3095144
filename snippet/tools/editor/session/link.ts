import { type Answer, EDITOR_FLAG, type EditorGlobals, type Question } from "../../../../src/core/editor.ts";
import { attempt } from "../../../attempt.ts";

const WINDOW_WAIT_MS = 1000;
const RETRY_MS = 500;
/** Browsers let a request outlast its page only if it is small. */
const MAX_KEEPALIVE = 20_000;

/** Talks to the dashboard that opened this window, and only at the addresses that the project names for it. */
export function createLink() {
  const channel = attempt(() => sessionStorage.getItem(EDITOR_FLAG)) ?? "";
  let addresses = [...new Set((window as EditorGlobals).waxwingEditor)].map((address) =>
    address.replace(/\/?([?#].*)?$/, "/"),
  );
  const originOf = (address: string) => new URL(address).origin;
  /** Its answer may come after the wait for it has ended, and is then the answer to asking again. */
  let heard: Answer | undefined;
  let wake = () => {};
  // Kept, since pages set `opener` to null for safety.
  const dashboard = opener as Window | null;

  addEventListener("message", ({ source, origin, data }) => {
    const address = addresses.find((each) => originOf(each) === origin);
    if (!dashboard || source !== dashboard || !address || !data?.waxwing) return;
    addresses = [address];
    heard = data.waxwing;
    wake();
  });

  async function askWindow(question: Question) {
    if (heard?.id !== question.id)
      await new Promise<void>((resolve) => {
        wake = () => heard?.id === question.id && resolve();
        setTimeout(resolve, WINDOW_WAIT_MS);
        for (const address of addresses) dashboard?.postMessage({ waxwing: question }, originOf(address));
      });
    return heard?.id === question.id ? heard : undefined;
  }

  /** For a site whose Cross-Origin-Opener-Policy has cut this window off from the dashboard's. */
  async function askServer(question: Question) {
    const body = JSON.stringify(question);
    for (const address of addresses) {
      const url = `${address}editor/relay/${encodeURIComponent(channel)}`;
      const answer: Answer | undefined = await fetch(url, {
        method: "POST",
        body,
        keepalive: body.length < MAX_KEEPALIVE,
      })
        .then(async (response) => (await response.json()).data)
        .catch(() => {});
      if (!answer) continue;
      addresses = [address];
      return answer;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }

  return {
    channel,
    /** One attempt. Without an answer in a short while, the result is `undefined`. */
    ask: (question: Question) => (dashboard && !dashboard.closed ? askWindow : askServer)(question),
    address: () => addresses[0],
    isClosed: () => !!dashboard?.closed,
  };
}
