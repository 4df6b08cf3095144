import { batch, type Signal, useComputed, useSignal } from "@preact/signals";
import { useMutation } from "@tanstack/preact-query";
import type { Problem } from "../project/problems.ts";
import { reloadProject } from "./api/project.ts";

/** How one kind of definition is read, edited and written. */
export interface DraftSource<Saved, Work> {
  load(): Promise<Saved>;
  workOf(saved: Saved): Work;
  /** It updates the state after each request, so that nothing is sent twice if a later one fails. */
  write(state: DraftState<Saved, Work>, comment: string): Promise<void>;
}

export interface DraftState<Saved, Work> {
  saved: Signal<Saved>;
  work: Signal<Work>;
  warnings: Signal<Problem[]>;
}

/** Unsaved work from before a reload. */
export interface DraftStart<Saved, Work> {
  saved: Saved;
  work: Work;
}

export const isSameJson = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/**
 * Work in progress beside what was last saved. It is kept in signals, which change at once: the visual
 * editor's messages arrive between renders, and each must see the one before.
 *
 * Only `first` and the draft's own writes and resets set what it is based on. If a reload in the background
 * did, a save would carry the ETag of a colleague's change, and overwrite that unseen.
 */
export function useDraft<Saved, Work>(
  first: Saved,
  source: DraftSource<Saved, Work>,
  kept?: DraftStart<Saved, Work>,
) {
  const saved = useSignal(kept?.saved ?? first);
  const work = useSignal(kept?.work ?? source.workOf(first));
  const warnings = useSignal<Problem[]>([]);
  const isDirty = useComputed(() => !isSameJson(work.value, source.workOf(saved.value)));

  const saving = useMutation({
    async mutationFn(comment: string) {
      warnings.value = [];
      await source.write({ saved, work, warnings }, comment);
      await reloadProject();
    },
  });
  const resetting = useMutation({
    async mutationFn() {
      const [latest] = await Promise.all([source.load(), reloadProject()]);
      batch(() => {
        saved.value = latest;
        work.value = source.workOf(latest);
        warnings.value = [];
      });
    },
  });

  return {
    get saved() {
      return saved.value;
    },
    get work() {
      return work.value;
    },
    get warnings() {
      return warnings.value;
    },
    get isDirty() {
      return isDirty.value;
    },
    isBusy: saving.isPending || resetting.isPending,
    error: saving.error ?? resetting.error,
    replace(next: Work) {
      work.value = next;
    },
    /** `edit` may change its argument, which is a copy. */
    change(edit: (copy: Work) => unknown) {
      const copy = structuredClone(work.value);
      edit(copy);
      work.value = copy;
    },
    save(comment: string) {
      resetting.reset();
      return saving.mutateAsync(comment);
    },
    /** Drops the edits, and takes up what the server has now. */
    reset() {
      saving.reset();
      return resetting.mutateAsync();
    },
  };
}

export type Draft<Saved, Work> = ReturnType<typeof useDraft<Saved, Work>>;
