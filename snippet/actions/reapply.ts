import { countEdit } from "../page/backoff.ts";
import { query } from "../page/query.ts";
import { guard } from "../page/touches.ts";
import type { Watcher } from "../page/watcher.ts";
import type { Target } from "../types.ts";

/** "Watch and reapply": runs a script again when the page replaces or changes what it watches. */
export const reapplier = (
  watched: Target,
  execute: (element: Element) => void,
  isInPlace: (element: Element) => boolean,
) => {
  let last: Element | undefined;
  let before: unknown[] = [];
  /** The script itself adds the watched element, so its absence means that the change was undone. */
  let isMarker: boolean;
  const snapshot = () => query(watched).flatMap((element) => [element, element.outerHTML]);

  return (element: Element, watcher: Watcher, cause?: Watcher) => {
    let now = snapshot();
    const changed = now.length !== before.length || now.some((part, index) => part !== before[index]);
    const due = last
      ? element !== last || (changed && !cause && (now.length || isMarker))
      : !isInPlace(element);
    if (due) {
      const wasAbsent = !now.length;
      execute(element);
      // Code that edits after an await leaves no record for the watcher to count.
      countEdit(watcher);
      now = snapshot();
      isMarker ||= wasAbsent && now.length > 0;
    }
    last = element;
    before = now;
    for (const node of [element, ...query(watched, watcher._onHost)]) guard(watcher, node);
  };
};
