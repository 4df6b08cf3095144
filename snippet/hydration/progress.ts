import { entered } from "./walks.ts";

// No browser event says that an element has been hydrated. These are the signs that frameworks leave.

// Each stage is also the number of quiet seconds for which hydration is still expected.
export const HYDRATED = 1;
/** By Svelte, which leaves no state behind, or by a script that is no framework at all. */
const WALKED = 5;
const UNTOUCHED = 10;
/** A framework has begun, and passed this part by: a suspended boundary, or a component that waits to be seen. */
const PENDING = 300;

interface Fiber {
  flags: number;
  return?: Fiber;
  memoizedProps?: { dangerouslySetInnerHTML?: unknown };
}

/**
 * React 18 and 19 set this on a tree until its hydration commits; before that they may start over.
 * It is `Hydrating` in react-reconciler's ReactFiberFlags.js.
 */
const HYDRATING = 4096;

const expando = (node: Node, name: RegExp) => Object.entries(node).find(([key]) => name.test(key));

const fiberOf = (node: Node) => expando(node, /^__reactFiber/)?.[1] as Fiber | undefined;

/** Frameworks keep their state on their root, under names that start with `_` or `$`. */
const hasFramework = (node: Node | null): unknown =>
  node && (expando(node, /^[_$]/) || hasFramework(node.parentElement));

/** The elements that were there before any framework. One that it renders later is not walked, and need not be. */
const served = /* @__PURE__ */ new WeakSet<Element>();

export const progressOf = (element: Element) => {
  // The nearest that any walk has come.
  let nearest: Node | null = element;
  while (nearest && !entered.has(nearest) && !fiberOf(nearest)) nearest = nearest.parentNode;
  if (!nearest || !hasFramework(nearest)) {
    served.add(element);
    return nearest ? WALKED : UNTOUCHED;
  }

  let fiber = fiberOf(nearest);
  // Static parts and raw HTML are checked at their root, and never looked into.
  const isLookedInto = fiber
    ? !fiber.memoizedProps?.dangerouslySetInnerHTML
    : entered.get(nearest) && served.has(element);
  while (fiber && !(fiber.flags & HYDRATING)) fiber = fiber.return;
  const isUncommitted = fiber;
  const wasPassedBy = isLookedInto && nearest !== element;
  return isUncommitted || wasPassedBy ? PENDING : HYDRATED;
};
