import type { EditorGlobals, EditorRequest, EditorState } from "../../../src/core/editor.ts";

/** Talks to the window that opened this one, and only while that shows the dashboard's origin. */
export function connect(onState: (state: EditorState) => void) {
  const dashboard = opener as Window;
  let origins = [...new Set((window as EditorGlobals).waxwingEditor)];
  addEventListener("message", ({ source, origin, data }) => {
    if (source !== dashboard || !origins.includes(origin) || data?.waxwing?.type !== "state") return;
    origins = [origin];
    onState(data.waxwing);
  });
  return {
    send(request: EditorRequest) {
      for (const origin of origins) dashboard.postMessage({ waxwing: request }, origin);
    },
    isGone: () => dashboard.closed,
  };
}
