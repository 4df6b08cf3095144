import { useState } from "preact/hooks";
import type { Problem } from "../../project/problems.ts";
import { Failure, Problems } from "./failure.tsx";
import { TextField } from "./fields.tsx";
import { Notice } from "./notice.tsx";

interface Props {
  isDirty: boolean;
  isBusy?: boolean;
  error?: Error;
  warnings?: Problem[];
  note: string;
  /** Resolves to the error, if any. */
  save(comment: string): Promise<unknown>;
  discard(): void;
}

export function SaveBar({ isDirty, isBusy, error, warnings, note, save, discard }: Props) {
  const [comment, setComment] = useState("");
  async function submit(event: Event) {
    event.preventDefault();
    if (!(await save(comment))) setComment("");
  }
  if (!isDirty)
    return warnings?.length ? (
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
