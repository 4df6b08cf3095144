import { wasVisited } from "./walks.ts";

// No browser event says that an element has been hydrated. These are the signs that frameworks leave.

interface Fiber {
  flags: number;
  return?: Fiber;
  memoizedProps?: { dangerouslySetInnerHTML?: unknown };
}

/** React 18 and 19 set this on a tree until its hydration commits; before that they may start over. */
const HYDRATING = 4096;

const expando = (node: Node, name: RegExp) => Object.entries(node).find(([key]) => name.test(key));

/** React hydrates in slices, and comes back to a suspended boundary whenever that is ready. */
export const awaitsReact = (element: Element) => {
  for (let node: Node | null = element; node; node = node.parentNode) {
    let fiber = expando(node, /^__reactFiber/)?.[1] as Fiber | undefined;
    if (!fiber) continue;
    // React never claims the nodes of raw HTML.
    if (node !== element && !fiber.memoizedProps?.dangerouslySetInnerHTML) return true;
    while (fiber && !(fiber.flags & HYDRATING)) fiber = fiber.return;
    return !!fiber;
  }
};

/**
 * Frameworks keep their state on the elements that they own, or on their root, under names that start with
 * `_` or `$`. A walk alone proves nothing: session recorders and translators walk too.
 */
export const isHydrated = (element: Element) => {
  for (let node: Node | null = element; node; node = wasVisited(element) ? node.parentElement : null) {
    if (expando(node, /^[_$]/)) return !awaitsReact(element);
  }
};
