/**
 * Runs first in every page. WebKit's driver cannot add a script to a page, so the page carries this one.
 * It counts the frames in which text containing "Original" is visible, and those in which an element of
 * class "bystander" is hidden.
 */
function startProbe() {
  const probe = { frames: 0, original: 0, hidden: 0, violations: [], restored: false };
  window.probe = probe;

  const isVisible = (element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const showsOriginal = (element) =>
    [...element.childNodes].some((node) => node.nodeType === 3 && node.data.includes("Original")) &&
    isVisible(element);
  const tick = () => {
    const elements = [...document.querySelectorAll("body *")];
    probe.frames++;
    if (elements.some(showsOriginal)) probe.original++;
    if (elements.some((element) => element.matches(".bystander") && !isVisible(element))) probe.hidden++;
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);

  const report = (error) => navigator.sendBeacon(`/page-error?${new URLSearchParams({ error })}`);
  addEventListener("error", ({ message }) => report(message));
  addEventListener("unhandledrejection", ({ reason }) => report(reason));
  addEventListener("securitypolicyviolation", (event) => probe.violations.push(event.violatedDirective));
  addEventListener("pageshow", ({ persisted }) => {
    probe.restored = persisted;
  });
}

export const NONCE = "abc";

export const PROBE = `<script nonce="${NONCE}">(${startProbe})()</script>`;

export const frames = (visitor, count = 3) =>
  visitor.evaluate(async (left) => {
    while (left--) await new Promise((resolve) => requestAnimationFrame(resolve));
  }, count);

/** The probe's counts for the present page, a few frames from now. Compare them with `STEADY`. */
export async function flicker(visitor) {
  await frames(visitor);
  const { original, hidden } = await visitor.evaluate("window.probe");
  return { original, hidden };
}
