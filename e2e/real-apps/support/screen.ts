import { expect } from "@playwright/test";
import { frames } from "../../support/fixtures.ts";

const WORLD = "screen";

/** Runs in the browser, before any of the page's scripts. */
function watchInPage({ always = "body", never = [], neverText, styles = [] }) {
  const isVisible = (element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const all = (selector) => [...document.querySelectorAll(selector)];
  const nameOf = (element) => (element.id ? `#${element.id}` : element.localName);
  const hasText = (element) =>
    [...element.childNodes].some((node) => node.nodeType === 3 && node.data.includes(neverText));

  const look = () => {
    const faults = all(always)
      .filter((element) => !isVisible(element))
      .map((element) => `${nameOf(element)} is hidden`);
    for (const element of neverText ? all("body *") : [])
      if (hasText(element) && isVisible(element)) faults.push(`${nameOf(element)} says "${neverText}"`);
    for (const selector of never) if (all(selector).some(isVisible)) faults.push(`${selector} shows`);
    for (const [selector, property, value] of styles)
      if (all(selector).some((element) => getComputedStyle(element)[property] !== value))
        faults.push(`${selector} lacks its ${property}`);
    window.reportFrame(JSON.stringify(faults.map((fault) => `${fault} at ${location.pathname}`)));
  };

  // A script can still change a frame in an animation callback that follows ours. A new ResizeObserver is
  // called after all of those, just before the paint: https://html.spec.whatwg.org/#update-the-rendering
  const tick = () => {
    const observer = new ResizeObserver(() => {
      observer.disconnect();
      look();
    });
    if (document.body) observer.observe(document.body);
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);

  // The first element to have an id is the server's. React's <template> only keeps a place for streamed content.
  const firstById = new Map();
  new MutationObserver(() => {
    for (const element of all("#nav, #nav [id], main[id], main [id]:not(template)"))
      if (!firstById.has(element.id)) firstById.set(element.id, element);
  }).observe(document, { childList: true, subtree: true });
  window.lostNodes = () => [...firstById.values()].filter((element) => !element.isConnected).map(nameOf);
}

/**
 * Checks each frame against `look`: a selector for what must `always` be visible, selectors and a text that must
 * `never` be, and `styles` as [selector, property, value].
 *
 * The checks run in an isolated world, as an extension's do. It has its own DOM wrappers, so it sees what is
 * painted whatever the script shows to the page's code, and neither the script nor zone.js can notice it.
 */
export async function watchScreen(page, look) {
  const session = await page.context().newCDPSession(page);
  let faults = {};
  let frameCount = 0;
  let contextId = 0;
  session.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
    if (name !== "reportFrame") return;
    contextId = executionContextId;
    frameCount++;
    for (const fault of JSON.parse(payload)) faults[fault] = (faults[fault] ?? 0) + 1;
  });
  await session.send("Page.enable");
  await session.send("Runtime.enable");
  await session.send("Runtime.addBinding", { name: "reportFrame", executionContextName: WORLD });
  await session.send("Page.addScriptToEvaluateOnNewDocument", {
    source: `(${watchInPage})(${JSON.stringify(look)})`,
    worldName: WORLD,
  });

  async function nextFrames() {
    const before = frameCount;
    await frames(page);
    await expect.poll(() => frameCount, { intervals: [20] }).toBeGreaterThan(before + 1);
  }

  return {
    /** What was wrong since the last call, with the number of frames that showed it. */
    async faults() {
      await nextFrames();
      const seen = faults;
      faults = {};
      return seen;
    },
    /** The server's elements that are no longer in the document. */
    async lostNodes() {
      await nextFrames();
      const { result } = await session.send("Runtime.evaluate", {
        expression: "lostNodes()",
        contextId,
        returnByValue: true,
      });
      return result.value;
    },
  };
}
