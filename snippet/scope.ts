import { withRealDom } from "./hydration/cover.ts";
import type { Scope } from "./types.ts";

/** A variation may register a cleanup after its route is gone; it then runs at once. */
export const onEnd = (scope: Scope, undo: () => void) => {
  if (scope._undos) scope._undos.unshift(undo);
  else undo();
};

export const end = (scope: Scope) => {
  const undos = scope._undos;
  scope._undos = undefined;
  undos?.forEach(withRealDom);
};
