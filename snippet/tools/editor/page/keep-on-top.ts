const CHECK_MS = 150;

/** The page's open dialogs and popovers. A modal one in a shadow root is found through the focus, which it holds. */
function layersOf(page: Document, host: Element) {
  const roots: (Document | ShadowRoot)[] = [page];
  for (const root of roots) {
    const inner = root.activeElement?.shadowRoot;
    if (inner && root.activeElement !== host) roots.push(inner);
  }
  const own = host.getRootNode() as ShadowRoot;
  if (host.isConnected && !roots.includes(own)) roots.push(own);
  const selector = host.hasAttribute("popover") ? "dialog:modal, :popover-open" : "dialog:modal";
  return roots
    .flatMap((root) => [...root.querySelectorAll<HTMLElement>(selector)])
    .filter((layer) => layer !== host);
}

/**
 * Keeps the host usable above whatever the page opens. A modal <dialog> makes all outside it inert, and a click
 * outside a popover closes that, so the host moves into the latest. As a popover it is in the top layer itself,
 * where no transform or overflow of its parent reaches it. https://html.spec.whatwg.org/multipage/interaction.html#modal-dialogs-and-inert-subtrees
 */
export function keepOnTop(host: HTMLElement, view: Window) {
  const page = view.document;
  if (typeof host.showPopover === "function") host.popover = "manual";
  /** In the order in which they opened. */
  let open: HTMLElement[] = [];

  function check() {
    const now = layersOf(page, host);
    const added = now.filter((layer) => !open.includes(layer));
    open = [...open.filter((layer) => now.includes(layer)), ...added];
    const parent =
      open.findLast((layer) => layer.matches("dialog:modal") || layer.popover === "auto") ??
      page.documentElement;
    if (host.parentNode !== parent) parent.append(host);
    // Libraries put these on all that is outside their modal.
    for (const name of ["inert", "aria-hidden"]) host.removeAttribute(name);
    if (!host.popover) return;
    if (added.length && host.matches(":popover-open")) host.hidePopover();
    if (!host.matches(":popover-open")) host.showPopover();
  }
  view.addEventListener("toggle", check, true);
  // Not every browser tells of a dialog, and none of a page that removes the host.
  view.setInterval(check, CHECK_MS);
  check();
}
