import { EDITOR_FILE, EDITOR_FLAG, type EditorGlobals, STAGE_NAME } from "../../../src/core/editor.ts";
import type { QaGlobals } from "../../../src/core/qa-state.ts";
import { attempt } from "../../attempt.ts";
import { load } from "../../page/load.ts";

/** The page may open windows of its own, which inherit its session storage. */
const isOpenedByEditor = () => attempt(() => (opener as EditorGlobals | null)?.waxwingEditor);

/**
 * In a window that the dashboard opened, loads the visual editor. The page API still works, but no agent
 * runs and nothing is sent: the editor shows its own draft.
 */
export const handOverToEditor = () => {
  const url = new URL(location.href);
  const channel = url.searchParams.get(EDITOR_FLAG);
  if (channel) {
    // The mark belongs to this window alone, and follows it to other pages.
    attempt(() => sessionStorage.setItem(EDITOR_FLAG, channel));
    url.search = url.search.replace(RegExp(`&?${EDITOR_FLAG}=[^&]*`), "").replace(/^\?&?/, "");
    history.replaceState(history.state, "", url);
  }
  const isEditorsWindow =
    top === self && !isOpenedByEditor() && attempt(() => sessionStorage.getItem(EDITOR_FLAG));
  if (!isEditorsWindow && window.name !== STAGE_NAME) return;

  const globals = window as QaGlobals & EditorGlobals;
  globals.waxwingTest = { forced: {}, only: true };
  const scriptUrl =
    (document.currentScript as HTMLScriptElement | null)?.src || new URL(SETTINGS.endpoint, url);
  load(EDITOR_FILE, () => {});
  // Whoever drives the editor can change the page. So never an origin from the URL, and not the endpoint's
  // or a static host's, which strangers may share.
  globals.waxwingEditor = SETTINGS.dashboards.map((address) => new URL(address, scriptUrl).href);
};
