import type { WrittenAction } from "../../../src/core/editor.ts";

const OPPOSITES: Record<string, string> = { "wa-hide": "wa-show", "wa-show": "wa-hide" };

const namesIn = (list: unknown) => [list ?? []].flat().join(" ").split(/\s+/).filter(Boolean);

function combine(earlier: WrittenAction, later: WrittenAction): WrittenAction {
  if (later.module === "wa-set-style")
    return { ...later, style: { ...(earlier.style as object), ...(later.style as object) } };
  if (later.module !== "wa-set-class") return later;
  const merged = (same: string, other: string) => [
    ...new Set([
      ...namesIn(earlier[same]).filter((name) => !namesIn(later[other]).includes(name)),
      ...namesIn(later[same]),
    ]),
  ];
  return { ...later, add: merged("add", "remove"), remove: merged("remove", "add") };
}

/** Adds an action. A second edit of the same thing updates the first, so that the list stays short. */
export function withAction(actions: WrittenAction[], action: WrittenAction): WrittenAction[] {
  const { module, selector, name } = action;
  const undone = actions.find((other) => other.selector === selector && other.module === OPPOSITES[module]);
  if (undone) return actions.filter((other) => other !== undone);
  const same =
    module !== "wa-insert" &&
    actions.find((other) => other.module === module && other.selector === selector && other.name === name);
  return same
    ? actions.map((other) => (other === same ? combine(same, action) : other))
    : [...actions, action];
}
