import { attempt } from "./attempt.ts";

const FIRST_DELAY_MS = 20;
const LAST_DELAY_MS = 60_000;
const DELAY_GROWTH = 1.25;

/** After these, another tool may have arrived. The last is also a page's last chance before it is left. */
const SIGNS = ["load", "DOMContentLoaded", "click", "visibilitychange"];

/**
 * Runs a task until it returns true. No event tells of a new global, and an accessor in its place would make
 * the vendor's loader think that it had run already. So we look ever less often, stop after 36 tries in five
 * minutes, and start again at each sign.
 */
export const retryUntil = (task: () => unknown) => {
  let isDone: unknown;
  let timer: number | undefined;

  const tryThenWait = (delay: number) => {
    clearTimeout(timer);
    isDone ||= attempt(task);
    if (!isDone && delay < LAST_DELAY_MS) timer = setTimeout(() => tryThenWait(delay * DELAY_GROWTH), delay);
  };
  const restart = () => tryThenWait(FIRST_DELAY_MS);

  // On the document, since a script's `load` never reaches the window. https://dom.spec.whatwg.org/#interface-document
  for (const type of SIGNS) document.addEventListener(type, restart, true);
  restart();
};
