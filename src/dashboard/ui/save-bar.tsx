import { useState } from "preact/hooks";
import type { Draft } from "../use-draft.ts";
import { Failure, Problems } from "./failure.tsx";
import { TextField } from "./fields.tsx";
import { Notice } from "./notice.tsx";

/** Shown while a draft has unsaved changes. `note` says what saving them does. */
export function SaveBar<Saved, Work>({ draft, note }: { draft: Draft<Saved, Work>; note: string }) {
  const { isDirty, isBusy, error, warnings } = draft;
  const [comment, setComment] = useState("");

  // The draft keeps the error of a save or a reset, and it is shown below.
  const ignore = () => {};
  const discard = () => draft.reset().catch(ignore);
  function submit(event: Event) {
    event.preventDefault();
    draft.save(comment).then(() => setComment(""), ignore);
  }
  if (!isDirty)
    return warnings.length ? (
      <Notice kind="warning" title="Saved, with warnings">
        <Problems problems={warnings} />
      </Notice>
    ) : null;
  return (
    <form class="save-bar" aria-label="Unsaved changes" onSubmit={submit}>
      <Failure error={error} />
      <div class="row">
        <p class="grow">
          <strong>Unsaved changes.</strong> <span class="muted">{note}</span>
        </p>
        <TextField
          bare
          label="What changed"
          placeholder="What changed (optional)"
          value={comment}
          onChange={setComment}
        />
        <button type="button" onClick={discard}>
          Discard
        </button>
        <button type="submit" class="primary" disabled={isBusy}>
          {isBusy ? "Saving…" : "Save"}
        </button>
      </div>
    </form>
  );
}
