import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { sleep } from "../../support/fixtures.ts";
import { APP_ENV, APPS, folderOf } from "../apps.mjs";

/** Nuxt's server takes port 0 to mean 3000, so we find a free one for it. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts an app's production server, and waits until it has rendered a page. */
export async function startApp(name) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const child = spawn(process.execPath, APPS[name].start, {
    cwd: folderOf(name),
    env: { ...APP_ENV, HOST: "127.0.0.1", PORT: String(port) },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit");
  let output = "";
  child.stderr.on("data", (data) => {
    output += data;
  });
  while (
    !(await fetch(url).then(
      (response) => response.text(),
      () => "",
    ))
  ) {
    if (child.exitCode !== null) throw new Error(`The ${name} app did not start. Is it built?\n${output}`);
    await sleep(50);
  }
  return {
    name,
    url,
    async stop() {
      child.kill("SIGKILL");
      await exited;
    },
  };
}
