import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { MinifyOptions, MinifyOutput } from "terser";
import { packageRoot } from "../package-root.ts";

const PROGRAM = `require("node:stream/consumers").json(process.stdin).then((input) => require("terser").minify(...input))
  .then(({ code, map }) => process.stdout.write(JSON.stringify({ code, map })))`;

/** Terser is busy for a second and leaves the heap far larger, so a server runs it in a process `apart`. */
export async function minify(code: string, options: MinifyOptions, apart?: boolean): Promise<MinifyOutput> {
  if (!apart) return (await import("terser")).minify(code, options);
  const running = promisify(execFile)(process.execPath, ["-e", PROGRAM], {
    cwd: packageRoot,
    maxBuffer: 2 ** 28,
  });
  running.child.stdin?.on("error", () => {}).end(JSON.stringify([code, options]));
  return JSON.parse((await running).stdout);
}
