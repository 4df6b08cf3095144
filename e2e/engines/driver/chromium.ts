import { type CDPSession, chromium, type Page } from "@playwright/test";
import { CHROMIUM_ARGS, findChromium } from "../../../src/qa/regress/chromium.ts";

/**
 * Playwright switches the back/forward cache off, and with it on loses track of a restored page's scripts.
 * So it only starts the browser and lists the tabs, and the rest goes over the DevTools protocol.
 */
export async function launchChromium() {
  const browser = await chromium.launch({
    executablePath: findChromium(chromium.executablePath()),
    args: CHROMIUM_ARGS,
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
  const context = await browser.newContext();
  let tab: Page;
  let session: CDPSession;

  const switchTo = async (page) => {
    tab = page;
    session = await context.newCDPSession(page);
  };
  await switchTo(await context.newPage());

  return {
    navigate: (url) => session.send("Page.navigate", { url }),
    async evaluate(expression) {
      const options = { expression, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await session.send("Runtime.evaluate", options);
      if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
      return result.value;
    },
    clickAt: (x, y) => tab.mouse.click(x, y),
    tabs: async () => context.pages(),
    newTab: () => context.newPage(),
    switchTo,
    closeTab: () => tab.close(),
    quit: () => browser.close(),
  };
}
