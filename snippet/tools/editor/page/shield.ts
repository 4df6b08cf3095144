// To the page, our panel is outside its modal. Focus traps take the focus back from there, cancel clicks, and close
// on Escape, often from listeners that capture. So the page hears nothing of what happens in the panel.

const FOCUS = ["focusin", "focusout", "focus", "blur"];
const SILENCED = ["mousedown", "touchstart", "keyup", "keypress", "wheel", "touchmove"];
/** The panel listens for these, so it gets a copy that stays inside its shadow root. */
const COPIED = ["keydown", "pointerdown", "click"];
const KEPT_INSIDE = ["pointerup", "mouseup", "dblclick", "touchend", "beforeinput", "input", "paste", "drop"];

function copyOf(event: Event) {
  // The original still toggles its checkbox or sends its form. A second MouseEvent would do that again.
  // https://dom.spec.whatwg.org/#concept-event-dispatch
  if (event.type === "click") return new Event("click", { bubbles: true, cancelable: true });
  const fields = new Proxy(event, { get: (own, name) => name !== "composed" && own[name as keyof Event] });
  return new (event.constructor as typeof Event)(event.type, fields);
}

export function shield(host: HTMLElement, view: Window) {
  const isInside = (event: Event) => event.composedPath().includes(host);
  const intercept = (types: string[], handle: (event: Event) => void) => {
    for (const type of types) view.addEventListener(type, handle, true);
  };
  intercept([...FOCUS, ...SILENCED], (event) => {
    if (isInside(event) || (event as FocusEvent).relatedTarget === host) event.stopImmediatePropagation();
  });
  intercept(COPIED, (event) => {
    if (!isInside(event)) return;
    event.stopImmediatePropagation();
    if (!event.composedPath()[0]?.dispatchEvent(copyOf(event))) event.preventDefault();
  });
  for (const type of KEPT_INSIDE) host.addEventListener(type, (event) => event.stopPropagation());
}
