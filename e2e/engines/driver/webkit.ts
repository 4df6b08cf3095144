import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "@playwright/test";
import { startProcess } from "./process.ts";
import { findProgram } from "./programs.ts";
import { CAPABILITIES, webDriver } from "./webdriver.ts";

/** WebKitWebDriver cannot pick a port and tell us. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** WebKitGTK has no headless mode, so it gets a display of its own. */
async function startDisplay() {
  const args = ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"];
  const xvfb = startProcess(findProgram("Xvfb"), args);
  await xvfb.whenReady(() => expect(xvfb.stdout).toMatch(/^\d+\n/));
  return { name: `:${xvfb.stdout.trim()}`, stop: xvfb.stop };
}

/** The driver starts the MiniBrowser that it was built with, as `--automation`. That has no background networking. */
export async function launchWebKit() {
  const display = await startDisplay();
  const port = await freePort();
  const driver = startProcess(findProgram("WebKitWebDriver"), ["--host=127.0.0.1", `--port=${port}`], {
    DISPLAY: display.name,
    GDK_BACKEND: "x11",
    LC_ALL: "C",
    // A desktop's proxy would be asked for the tests' own hosts too.
    GIO_USE_PROXY_RESOLVER: "dummy",
  });

  const request = async (method, path, parameters) => {
    const body = method === "POST" ? JSON.stringify(parameters) : undefined;
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };

  await driver.whenReady(() => request("GET", "status"));
  const { sessionId } = await request("POST", "session", { capabilities: { alwaysMatch: CAPABILITIES } });
  return webDriver(
    ({ method, path }, parameters) => request(method, `session/${sessionId}/${path}`, parameters),
    async () => {
      await request("DELETE", `session/${sessionId}`).catch(() => {});
      await driver.stop();
      await display.stop();
    },
  );
}
