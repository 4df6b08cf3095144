import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { delimiter, join } from "node:path";
import { expect } from "@playwright/test";

/** The path of a server that Waxwing is hosted with. CI must not skip the tests that need it. */
export function findProgram(name) {
  const path = [...process.env.PATH.split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!path && process.env.WAXWING_REQUIRE_HOSTING) throw new Error(`${name} was not found.`);
  return path;
}

/** Resolves once the program listens on its port of loopback. */
export async function startProgram(path, args, port, options = {}) {
  const child = spawn(path, args, { stdio: "ignore", ...options });
  const exited = once(child, "exit");
  const isListening = () => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => !!socket.end(),
      () => false,
    );
  };
  await expect.poll(isListening).toBe(true);
  return {
    async stop() {
      child.kill();
      await exited;
    },
  };
}
