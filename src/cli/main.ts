#!/usr/bin/env node
import { CommanderError } from "commander";
import { UserError } from "../base/user-error.ts";
import { program } from "./program.ts";

// Output piped to a command that has stopped reading, such as `head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode ? 2 : 0;
  else {
    const isExplained = error instanceof UserError || "syscall" in (error as Error);
    console.error(isExplained ? (error as Error).message : error);
    process.exitCode = 1;
  }
}
