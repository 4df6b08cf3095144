import { effect, signal } from "@preact/signals";
import { EDITOR_FLAG, STAGE_NAME } from "../../../../src/core/editor.ts";
import { attempt } from "../../../attempt.ts";

/** A signal that lasts as long as the editor's tab, through its page loads. */
export function remembered<Value>(name: string, first: Value) {
  const key = `${EDITOR_FLAG}-${name}`;
  const kept = signal<Value>(attempt(() => JSON.parse(sessionStorage.getItem(key) as string)) ?? first);
  const keep = () => void attempt(() => sessionStorage.setItem(key, JSON.stringify(kept.value)));
  // A frame of the editor's shares the storage, and must not write its own old values back.
  if (window.name === STAGE_NAME) return kept;
  effect(keep);
  // Sites clear the storage, as at a sign-out.
  addEventListener("pagehide", keep);
  return kept;
}
