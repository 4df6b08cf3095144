import { addedBy, addedIn } from "../../../../src/core/added.ts";
import type { WrittenAction } from "../../../../src/core/editor.ts";

// How a list of actions takes one more, or one less.

const OPPOSITES: Record<string, string> = { "wa-hide": "wa-show", "wa-show": "wa-hide" };

const namesIn = (list: unknown) => [list ?? []].flat().join(" ").split(/\s+/).filter(Boolean);

export const hasWidths = (action: { widths?: unknown }, widths: unknown) =>
  String(action.widths ?? "") === String(widths ?? "");

/** Whether two actions are on the same elements, at the same widths. */
export const isSameTarget = (
  one: WrittenAction,
  other: Pick<WrittenAction, "selector"> & { widths?: unknown },
) => one.selector === other.selector && hasWidths(one, other.widths);

/** An empty style value takes the property back. If nothing is left, there is no action. */
function combine(earlier: WrittenAction | undefined, later: WrittenAction): WrittenAction[] {
  if (later.module === "wa-set-style") {
    // A property that is set again goes last, so that it wins over a shorthand.
    const kept = Object.entries(earlier?.style ?? {}).filter(([name]) => !(name in (later.style as object)));
    const style = [...kept, ...Object.entries(later.style as object)].filter(([, value]) => value !== "");
    return style.length ? [{ ...later, style: Object.fromEntries(style) }] : [];
  }
  if (later.module !== "wa-set-class") return [{ ...earlier, ...later }];
  const merged = (same: string, other: string) => [
    ...new Set([
      ...namesIn(earlier?.[same]).filter((name) => !namesIn(later[other]).includes(name)),
      ...namesIn(later[same]),
    ]),
  ];
  return [{ ...later, add: merged("add", "remove"), remove: merged("remove", "add") }];
}

/** A second edit of the same thing updates the first, so that the list stays short. */
export function withAction(actions: WrittenAction[], action: WrittenAction): WrittenAction[] {
  const beside = actions.filter((other) => isSameTarget(other, action));
  const undone = beside.find(({ module }) => module === OPPOSITES[action.module]);
  if (undone) return actions.filter((other) => other !== undone);
  if (action.module === "wa-insert") return [...actions, action];
  const same = beside.find(({ module, name }) => module === action.module && name === action.name);
  // The later of two actions shows. So this goes last, but for a change to some widths, which is the exception to it.
  const rest = actions.filter((other) => other !== same);
  const isException = (other: WrittenAction) =>
    !action.widths && other.widths && other.module === action.module && other.selector === action.selector;
  return [
    ...rest.filter((other) => !isException(other)),
    ...combine(same, action),
    ...rest.filter(isException),
  ];
}

/** "copy1" for a selector of that inserted element, or of one inside it. */
export const insertOf = (selector: unknown) => addedIn(selector as string | undefined)?.split("_")[0];

/** Changes to what an insert added go with it. */
export function withoutAction(actions: WrittenAction[], removed: WrittenAction): WrittenAction[] {
  const name = addedBy(removed.html);
  const rest = actions.filter((action) => action !== removed);
  const orphans = rest.filter(
    ({ selector, target }) => name && [selector, target].map(insertOf).includes(name),
  );
  return orphans.reduce(withoutAction, rest);
}
