import { effect } from "@preact/signals";
import { type ComponentChildren, render } from "preact";
import { createHost } from "../../panel.ts";
import { HOST_NAME } from "../page/hit.ts";
import { keepOnTop } from "../page/keep-on-top.ts";
import { shield } from "../page/shield.ts";
import type { SitePage } from "../page/site-page.ts";
import { isEditing, page } from "../session/state.ts";
import { STYLES } from "../styles.ts";
import { finishTyping } from "../text/typing.ts";
import { onKey } from "./keys.ts";
import { PAGE_CSS } from "./lay-over.ts";
import { Overlay } from "./overlay.tsx";
import { attachPicker } from "./picker.ts";

/**
 * Puts the editor on a page. Its listeners are added at once, so that they come before the page's own; it shows once
 * the returned function is called.
 */
export function mountOn(site: SitePage, children?: ComponentChildren) {
  const view = site.window;
  const { host, root } = createHost(HOST_NAME, STYLES, view);
  const isShown = () => page.value === site;
  // Until someone edits, and while they browse, the page may still hydrate, and must find what its server sent.
  for (const type of ["pointerdown", "keydown", "drop"])
    view.addEventListener(type, () => site.showRealDom(isEditing.peek()), true);
  shield(host, view);
  const startDrag = attachPicker(site, host, isShown);
  root.addEventListener("keydown", (event) => onKey(event as KeyboardEvent));
  root.addEventListener(
    "pointerdown",
    ({ target }) => (target as Element).closest(".typing") || finishTyping(),
    true,
  );

  const Layers = () => (
    <>
      {isShown() && <Overlay startDrag={startDrag} />}
      {children}
    </>
  );
  return function show() {
    const sheet = new view.CSSStyleSheet();
    sheet.replaceSync(PAGE_CSS);
    view.document.adoptedStyleSheets.push(sheet);
    const stop = effect(() => {
      sheet.disabled = !isEditing.value;
      if (!isEditing.value) site.showRealDom(false);
    });
    keepOnTop(host, view);
    render(<Layers />, root);
    if (view === window) return;
    view.addEventListener("pagehide", () => {
      stop();
      render(null, root);
    });
  };
}
