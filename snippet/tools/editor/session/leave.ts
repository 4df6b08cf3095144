import { EDITOR_FLAG } from "../../../../src/core/editor.ts";
import { QA_COOKIE } from "../../../../src/core/qa-state.ts";
import { ask, keepChannel } from "./requests.ts";

const GOODBYE_MS = 1500;

/** Ends editing and the preview. Unsaved changes stay in the dashboard. */
export async function leave() {
  await Promise.race([ask({ type: "leave" }), new Promise((resolve) => setTimeout(resolve, GOODBYE_MS))]);
  removeEventListener("pagehide", keepChannel);
  sessionStorage.removeItem(EDITOR_FLAG);
  // This file is the same for every project, so it tries each domain that the cookie could have.
  const parts = location.hostname.split(".");
  const scopes = ["", ...parts.map((_, index) => `;domain=${parts.slice(index).join(".")}`)];
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
  for (const scope of scopes) document.cookie = `${QA_COOKIE}=;path=/;max-age=0${scope}`;
  close();
  // A window that is cut off from its opener may not close itself. It shows the plain site instead.
  location.reload();
}
