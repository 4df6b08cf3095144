import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { canEdit } from "../api.ts";
import { useTask } from "../hooks.ts";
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
  const task = useTask();
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  async function submit(event: Event) {
    event.preventDefault();
    if (!(await task.run(() => onSubmit(comment)))) dialog.current?.close();
  }
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <form class="stack" onSubmit={submit}>
        <h2 id={id}>{title}</h2>
        {children}
        <TextField label="Comment for the history (optional)" value={comment} onChange={setComment} />
        <Failure error={task.error} />
        <div class="row end">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={task.isBusy}>
            {task.isBusy ? "Working…" : verb}
          </button>
        </div>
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
  if (!canEdit()) return null;
  return (
    <>
      <button type="button" class={kind} disabled={disabled} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && <Dialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
