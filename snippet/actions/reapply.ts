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
  let lastElement: Element | undefined;
  let before: unknown[] = [];
  /** The script itself adds the watched element, so its absence means that the change was undone. */
  let isMarker: boolean;
  const snapshot = () => query(watched).flatMap((element) => [element, element.outerHTML]);

  return (element: Element, watcher: Watcher, cause?: Watcher) => {
    let current = snapshot();
    const hasChanged =
      current.length !== before.length || current.some((part, index) => part !== before[index]);
    const isUndoneByPage = hasChanged && !cause && (current.length || isMarker);
    const isDue = lastElement ? element !== lastElement || isUndoneByPage : !isInPlace(element);
    if (isDue) {
      const wasAbsent = !current.length;
      execute(element);
      // Code that edits after an await leaves no record for the watcher to count.
      countEdit(watcher);
      current = snapshot();
      isMarker ||= wasAbsent && current.length > 0;
    }
    lastElement = element;
    before = current;
    for (const node of [element, ...query(watched, watcher._onHost)]) guard(watcher, node);
  };
};
