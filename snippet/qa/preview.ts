import { QA_COOKIE, type QaGlobals } from "../../src/core/qa-state.ts";
import { readCookie, writeCookie } from "../visitor/storage.ts";

// Which variations are forced. The cookie holds the token (or 1), then each "agent:choice", joined by "~".

const FLAG = /^waxwing-(qa|preview|token)(=|$)/;

export const forced = /* @__PURE__ */ new Map<string, string | null>();

export const testOptions = () => (window as QaGlobals).waxwingTest;

let token = "1";

const pairs = () => [...forced].map((pair) => pair.join(":"));

const force = (written: string[]) => {
  for (const pair of written) {
    const [agent, choice] = pair.split(":").map((code) => code.trim());
    if (agent && choice) forced.set(agent, choice);
  }
};

export const savePreview = () => writeCookie(QA_COOKIE, encodeURIComponent([token, ...pairs()].join("~")));

/** This page's address with other flags, and the rest of its query as it was. */
const withFlags = (...flags: string[]) => {
  const url = new URL(location.href);
  const kept = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && !FLAG.test(pair));
  url.search = [...kept, ...flags].join("&");
  return url.href;
};

export const previewLink = () =>
  withFlags(
    forced.size ? `waxwing-preview=${pairs().join(",")}` : "waxwing-qa=1",
    ...(token === "1" ? [] : [`waxwing-token=${token}`]),
  );

export const endPreview = () => {
  writeCookie(QA_COOKIE, "");
  location.reload();
};

export const readPreview = () => {
  const test = testOptions();
  if (test) {
    for (const [agent, choice] of Object.entries(test.forced)) forced.set(agent, choice);
    return;
  }
  const query = new URLSearchParams(location.search);
  const [stored, ...rest] = readCookie(QA_COOKIE)?.split("~") ?? [];
  token = query.get("waxwing-token")?.replace(/[^\w-]/g, "") || stored || token;
  if (query.get("waxwing-qa") !== "0")
    force([...rest, ...query.getAll("waxwing-preview").flatMap((list) => list.split(","))]);
  savePreview();
  // Left in, the flags would fail conditions on the whole URL, and undo a switch at the next reload.
  if (withFlags() !== location.href && readCookie(QA_COOKIE))
    history.replaceState(history.state, "", withFlags());
};
