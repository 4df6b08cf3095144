import { attempt } from "../attempt.ts";
import { NO_ELEMENTS } from "../page/query.ts";
import { watchers } from "../page/watch.ts";
import { onEnd } from "../scope.ts";
import type { Action, Run } from "../types.ts";
import { patchAttribute } from "./attributes.ts";
import { IMPORTANT, originalStyle, patchHidden, patchStyle } from "./properties.ts";
import { keepRendered, type Visual } from "./visual.ts";

/** Handles `wa-set-style`. */
export const setStyle = (node: Visual & { _style: [name: string, value: string][] }, run: Run) => {
  // Longhands revert exactly: lifting `margin` would also take the page's own `margin-top`.
  // A shorthand with a variable has none until it is computed.
  const longhands = node._style.flatMap(([name, value]) => {
    const { style } = document.createElement("p");
    style.setProperty(name, value);
    return (value.includes("var(") ? [name] : [...style]).map(
      (part) => [part, style.getPropertyValue(part)] as const,
    );
  });
  keepRendered(node, run, (element, change) => {
    for (const [name, value] of longhands) patchStyle(change, element, name, value + IMPORTANT);
  });
};

/** Handles `wa-hide`. */
export const hide = (node: Visual, run: Run) =>
  keepRendered(node, run, (element, change) => patchHidden(change, element));

/** Handles `wa-show`. The page's own layout (flex, grid) is kept wherever removing what hid it is enough. */
export const show = (node: Visual, run: Run) => {
  const hiddenBySheet = new WeakSet<Element>();
  const watcher = keepRendered(node, run, (element, change) => {
    patchAttribute(change, element, "hidden", null);
    if (!hiddenBySheet.has(element)) {
      patchStyle(change, element, "display", originalStyle(element, "display").replace(/^none.*/, ""));
      if (getComputedStyle(element).display === "none") hiddenBySheet.add(element);
    }
    if (hiddenBySheet.has(element)) patchStyle(change, element, "display", `revert${IMPORTANT}`);
  });
  // The page is parsed while its style sheets load, and a sheet that arrives makes no mutation. Those that block
  // the first frame are there for its callback.
  const rescan = () => attempt(watcher._rescan);
  requestAnimationFrame(rescan);
  const onLoad = (event: Event) => (event.target as HTMLLinkElement).sheet && rescan();
  document.addEventListener("load", onLoad, true);
  onEnd(run, () => document.removeEventListener("load", onLoad, true));
};

/** Handles `wa-css`. An adopted sheet adds no node and, unlike a `<style>`, passes any CSP. */
export const css = (node: Action & { _css: string }, run: Run) => {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(node._css);
  // Pages assign this list outright, dropping our sheet. That cannot be observed, so any mutation is a cue.
  watchers._watch(run, NO_ELEMENTS, (_, watcher) => {
    watcher._isEager = true;
    if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
  });
  onEnd(run, () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
  });
};
