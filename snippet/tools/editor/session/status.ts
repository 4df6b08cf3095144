import type { EditorState } from "../../../../src/core/editor.ts";
import { busyWith } from "./requests.ts";
import { notice, trouble } from "./state.ts";

/** The one thing that the panel says now, if any. */
export function statusOf(current: EditorState | undefined) {
  if (trouble.value) return { kind: "error", text: trouble.value };
  if (!current) return { kind: "info", text: "Connecting to the dashboard…" };
  if (busyWith.value === "upload") return { kind: "info", text: "Uploading…" };
  if (notice.value) return notice.value;
  if (current.isOutside)
    return {
      kind: "warning",
      text: "This page is outside the change set's URL conditions, so visitors will not see changes here.",
    };
  if (current.choice === current.choices[0]?.code)
    return {
      kind: "warning",
      text: "This is the control, which the others are compared with. It usually has no changes.",
    };
}
