import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { tempFolder } from "../../projects.ts";
import { ROOT } from "../support/releases.ts";

/** Builds a commit in a folder of its own, with the dependencies that it had. */
export function buildRelease(ref) {
  const root = tempFolder();
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });
  const commit = run(ROOT, "git", "rev-parse", `${ref}^{commit}`).trim();
  run(ROOT, "git", "archive", "--output", join(root, "source.tar"), commit);
  run(root, "tar", "-xf", "source.tar");
  run(root, "npm", "ci", "--ignore-scripts", "--include=dev", "--prefer-offline");
  run(root, "npm", "run", "build");
  return { root, commit };
}
