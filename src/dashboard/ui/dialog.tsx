import { useMutation } from "@tanstack/preact-query";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useCanEdit } from "../workspace-context.ts";
import { Failure } from "./failure.tsx";
import { TextField } from "./fields.tsx";

interface Props {
  title: string;
  /** The label of the button that does it. */
  verb: string;
  /** Every change can carry a comment, and a hook may insist on one. */
  onSubmit(comment: string): Promise<unknown>;
  children?: ComponentChildren;
}

function Dialog({ title, verb, onSubmit, onClose, children }: Props & { onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [comment, setComment] = useState("");
  // The library takes up a new `mutationFn` only after the next paint. If that were `onSubmit`, a quick Enter
  // would submit the fields as they were before the last keys.
  const submitting = useMutation({
    mutationFn: (work: () => Promise<unknown>) => work(),
    onSuccess: () => dialog.current?.close(),
  });
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  function submit(event: Event) {
    event.preventDefault();
    submitting.mutate(() => onSubmit(comment));
  }
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <form class="stack" onSubmit={submit}>
        <h2 id={id}>{title}</h2>
        {children}
        <TextField label="Comment for the history (optional)" value={comment} onChange={setComment} />
        <footer class="stack">
          <Failure error={submitting.error} />
          <div class="row end">
            <button type="button" onClick={() => dialog.current?.close()}>
              Cancel
            </button>
            <button type="submit" class="primary" disabled={submitting.isPending}>
              {submitting.isPending ? "Working…" : verb}
            </button>
          </div>
        </footer>
      </form>
    </dialog>
  );
}

/** A button that asks before it changes anything. Those who may only read do not see it. */
export function DialogButton({
  label,
  kind,
  disabled,
  ...dialog
}: Props & { label: string; kind?: string; disabled?: boolean }) {
  const [isOpen, setOpen] = useState(false);
  const canEdit = useCanEdit();
  if (!canEdit) return null;
  return (
    <>
      <button type="button" class={kind} disabled={disabled} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && <Dialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
