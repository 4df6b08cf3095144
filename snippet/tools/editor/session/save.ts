import { finishTyping } from "../text/typing.ts";
import { ask } from "./requests.ts";
import { say, state } from "./state.ts";

const [WIDTH, HEIGHT] = [620, 680];

/** A test that visitors see is confirmed in a window of the dashboard's, which no script on the site can press. */
export function save() {
  finishTyping();
  const url = state.peek()?.publishUrl;
  if (!url) return ask({ type: "save" });
  const left = screenX + (outerWidth - WIDTH) / 2;
  const opened = open(
    url,
    "waxwing-publish",
    `popup,width=${WIDTH},height=${HEIGHT},left=${left},top=${screenY + 120}`,
  );
  if (!opened)
    say("warning", "The browser blocked the window in which you confirm. Allow pop-ups for this site.");
}
