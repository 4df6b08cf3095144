import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = `${ROOT}dist/cli.js`;

export const run = (command, args, options = {}) =>
  new Promise((resolve) => {
    execFile(command, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

export const waxwing = (...args) => run(process.execPath, [CLI, ...args]);

export const report = async (dir, ...args) =>
  JSON.parse((await waxwing("report", dir, "--json", ...args)).stdout).agents;

/** Starts a Node program that prints its address. */
export async function startServer(args, env = {}) {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
  const exited = once(child, "exit");
  const server = {
    output: "",
    child,
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
  child.stderr.on("data", (data) => {
    server.output += data;
  });
  server.url = await new Promise((resolve, reject) => {
    child.stdout.on("data", (data) => {
      server.output += data;
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec(data);
      if (url) resolve(url[0]);
    });
    exited.then(() => reject(new Error(server.output)));
  });
  return server;
}

export const startServe = (dir, ...args) => startServer([CLI, "serve", dir, "--port", "0", ...args]);
