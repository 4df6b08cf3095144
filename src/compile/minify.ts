import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { MinifyOptions, MinifyOutput } from "terser";
import { packageRoot } from "../package-root.ts";

const PROGRAM = `require("node:stream/consumers").json(process.stdin).then((input) => require("terser").minify(...input))
  .then(({ code, map }) => process.stdout.write(JSON.stringify({ code, map })))`;

const MOST_REMEMBERED = 8;

const remembered = new Map<string, MinifyOutput>();

async function runApart(input: string): Promise<MinifyOutput> {
  const running = promisify(execFile)(process.execPath, ["-e", PROGRAM], {
    cwd: packageRoot,
    maxBuffer: 2 ** 28,
  });
  running.child.stdin?.on("error", () => {}).end(input);
  return JSON.parse((await running).stdout);
}

/**
 * Terser is busy for a second and leaves the heap far larger, so a server runs it in a process `apart`.
 * Most saves are to drafts, which leave the public script as it was, so recent results are kept.
 */
export async function minify(code: string, options: MinifyOptions, apart?: boolean): Promise<MinifyOutput> {
  const input = JSON.stringify([code, options]);
  const output =
    remembered.get(input) ??
    (await (apart ? runApart(input) : (await import("terser")).minify(code, options)));
  remembered.delete(input);
  remembered.set(input, output);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value as string);
  return output;
}
