import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { tempFolder, writeFiles } from "../../../test/projects.ts";
import { connectMarionette } from "./marionette.ts";
import { startProcess } from "./process.ts";
import { findProgram } from "./programs.ts";
import { CAPABILITIES, webDriver } from "./webdriver.ts";

/** Marionette switches off updates, telemetry and Safe Browsing itself, but only once Firefox has started. */
const NO_BACKGROUND_NETWORKING = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.startup.page": 0,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  // For whatever the list misses: no name resolves but localhost and its subdomains, and no proxy is asked.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
};

const PREFERENCES = {
  ...NO_BACKGROUND_NETWORKING,
  // Firefox picks a free port, and writes it to a file in the profile.
  "marionette.port": 0,
};

export async function launchFirefox() {
  const profile = writeFiles(tempFolder(), {
    "user.js": Object.entries(PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`)
      .join("\n"),
  });
  const firefox = startProcess(
    findProgram("firefox"),
    ["--headless", "--marionette", "--no-remote", "--profile", profile],
    // Without this a release build ignores `services.settings.server`.
    { MOZ_REMOTE_SETTINGS_DEVTOOLS: "1", MOZ_CRASHREPORTER_DISABLE: "1" },
  );
  const send = await firefox.whenReady(() =>
    connectMarionette(Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8"))),
  );
  await send("WebDriver:NewSession", CAPABILITIES);
  return webDriver(
    ({ marionette }, parameters) => send(`WebDriver:${marionette}`, parameters),
    async () => {
      await send("Marionette:Quit", {}).catch(() => {});
      await firefox.stop();
      // Its helper processes may still be writing there, which would make the clean-up at exit throw.
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  );
}
