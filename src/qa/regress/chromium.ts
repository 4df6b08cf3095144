import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { UserError } from "../../base/user-error.ts";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];

const USUAL_PLACES = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** Each new window would start two renderers for its address bar, which nearly doubles the cost of a page. */
const ADDRESS_BAR_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"];

/**
 * Chromium heeds only the last --disable-features, so ours cancels Playwright's. These are the features in its list
 * that change how pages load, or make Chromium use the network.
 */
const DISABLED_BY_PLAYWRIGHT = [
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "ThirdPartyStoragePartitioning",
];

export const CHROMIUM_ARGS = [`--disable-features=${[...ADDRESS_BAR_FEATURES, ...DISABLED_BY_PLAYWRIGHT]}`];

export const HOW_TO_GET_CHROMIUM = `Chromium was not found. Do one of these, then try again:
  npx playwright install --with-deps chromium    on any system
  sudo apt-get install chromium                  on Debian
  export WAXWING_CHROMIUM=/path/to/chrome        to use one that you have`;

function isExecutable(path: string) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The browser named by `WAXWING_CHROMIUM`, or else one on the PATH, or else Playwright's own. */
export function findChromium(playwrightsOwn?: string): string | undefined {
  const chosen = process.env.WAXWING_CHROMIUM;
  if (chosen && !isExecutable(chosen))
    throw new UserError(`WAXWING_CHROMIUM is "${chosen}", which is not a program.`);
  const onPath = NAMES.flatMap((name) =>
    (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
  );
  return chosen || [...onPath, playwrightsOwn ?? "", ...USUAL_PLACES].find(isExecutable);
}
