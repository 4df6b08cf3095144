#!/usr/bin/env node
import { CommanderError } from "commander";
import { UserError } from "../base/user-error.ts";
import { program } from "./program.ts";

const WRONG_USAGE = 2;

// Output piped to a command that has stopped reading, such as `head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

// Compose passes on a variable that has no value as an empty one. Kubernetes describes a service named "waxwing" in
// WAXWING_PORT: https://kubernetes.io/docs/concepts/services-networking/service/#environment-variables
for (const [name, value = ""] of Object.entries(process.env)) {
  if (name.startsWith("WAXWING_") && /^(\s*$|(tcp|udp):\/\/)/.test(value)) delete process.env[name];
}

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its message already. It also throws, with a code of 0, after --help and --version.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else {
    const isSystemError = "syscall" in (error as Error);
    const isExplained = error instanceof UserError || isSystemError;
    console.error(isExplained ? (error as Error).message : error);
    process.exitCode = 1;
  }
}
