import { madeAt } from "../actions/build.ts";
import { nextPageView, refreshAround } from "../refresh.ts";
import { hide } from "./hide.ts";
import { parentOf } from "./query.ts";
import { rescan, type Watcher } from "./watch.ts";

interface Fiber {
  flags: number;
  return?: Fiber;
  memoizedProps?: { dangerouslySetInnerHTML?: unknown };
}

/** React 18 and 19 set this on a tree until its hydration commits; before that they may start over. */
const HYDRATING = 4096;

let deadlines = new WeakMap<Element, number>();
let expectingReact: boolean;
const polling = new WeakSet<Watcher>();

const reactProperty = (node: Node, prefix: string): unknown =>
  Object.entries(node).find(([key]) => key.startsWith(prefix))?.[1];

const isHydrated = (element: Element): boolean => {
  for (let node: Node | null = element; node; node = parentOf(node)) {
    let fiber = reactProperty(node, "__reactFiber$") as Fiber | undefined;
    if (!fiber) continue;
    // React never claims the nodes of raw HTML, but those of a suspended boundary are still to come.
    if (node !== element && !fiber.memoizedProps?.dangerouslySetInnerHTML) return false;
    while (fiber && !(fiber.flags & HYDRATING)) fiber = fiber.return;
    return !fiber;
  }
  return false;
};

/**
 * For when we have stopped waiting and React turns up after all. It listens on the document just before it
 * hydrates, which is our last chance to put back the HTML that it expects and to wait again.
 */
const expectReact = () => {
  const hasStarted = () => reactProperty(document, "_reactListening");
  if (expectingReact || hasStarted()) return;
  expectingReact = true;
  const addEventListener = document.addEventListener;
  document.addEventListener = function (this: Document, ...args: Parameters<typeof addEventListener>) {
    if (expectingReact && hasStarted()) {
      expectingReact = false;
      deadlines = new WeakMap();
      nextPageView();
      refreshAround();
    }
    addEventListener.apply(this, args);
  };
};

/** Whether the element may be changed now. If not, the watcher scans again in the next frame. */
export const whenHydrated = (element: Element, watcher: Watcher, hidden?: boolean): boolean => {
  if ((WITH.placing && madeAt.has(element)) || isHydrated(element)) return true;
  const deadline = deadlines.get(element) ?? Date.now() + SETTINGS.prehideMs;
  deadlines.set(element, deadline);
  if (Date.now() >= deadline) {
    expectReact();
    return true;
  }
  if (hidden) hide(watcher, element, SETTINGS.prehideMs);
  // Hydration mutates nothing, so there is nothing to observe.
  if (!polling.has(watcher)) {
    polling.add(watcher);
    requestAnimationFrame(() => {
      polling.delete(watcher);
      rescan(watcher);
    });
  }
  return false;
};
