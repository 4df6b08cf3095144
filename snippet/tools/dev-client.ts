import { element, mountPanel } from "./panel.ts";

const STYLE = `div { position: fixed; z-index: 2147483647; inset: 12px 12px auto; max-height: 50vh; overflow: auto; padding: 14px 18px;
  border: 1px solid #ff8080; border-radius: 12px; background: #191c24; color: #eef0f5; font: 14px/1.5 system-ui, sans-serif }
pre { margin: 8px 0 0; color: #ffc2c2; font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap }`;

/** Runs in pages under `waxwing dev`: reloads after a build, and shows a failed one's errors. */
const revision = new URL((document.currentScript as HTMLScriptElement).src).searchParams.get("revision");
let overlay: HTMLElement | undefined;
let changes: EventSource | undefined;

function follow() {
  changes?.close();
  // A browser allows six connections to a host, so tabs in the background hold none.
  if (document.hidden) return;
  changes = new EventSource("/__waxwing/changes");
  changes.onmessage = ({ data }) => {
    const latest: { revision: string; error?: string } = JSON.parse(data);
    if (latest.revision !== revision) return location.reload();
    overlay?.remove();
    if (!latest.error) return;
    const title = element("b", {}, "Waxwing could not build. This page shows the last good build.");
    overlay = mountPanel(
      "waxwing-error",
      STYLE,
      element("div", { role: "alert" }, title, element("pre", {}, latest.error)),
    );
  };
}

follow();
document.addEventListener("visibilitychange", follow);
