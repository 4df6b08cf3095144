import { spawn } from "node:child_process";
import { expect } from "@playwright/test";

const START_TIMEOUT_MS = 60_000;

/** Starts a program that ends with the test worker at the latest. */
export function startProcess(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const exited = new Promise((resolve) => child.once("exit", resolve));
  const kill = () => child.kill();
  process.once("exit", kill);
  const started = {
    stdout: "",
    stderr: "",
    /** Calls `connect` until it stops throwing, and returns its result. */
    async whenReady(connect) {
      let result: unknown;
      await expect(async () => {
        result = await connect();
      })
        .toPass({ intervals: [100], timeout: START_TIMEOUT_MS })
        .catch((cause) => {
          throw new Error(`${command} did not start.\n${started.stderr}`, { cause });
        });
      return result;
    },
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (data) => {
      started[stream] += data;
    });
  }
  return started;
}
