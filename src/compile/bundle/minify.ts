import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { MinifyOptions, MinifyOutput } from "terser";
import { packageRoot } from "../../base/package-root.ts";

interface Options extends MinifyOptions {
  /** Properties named `_like_this` are shortened, except for these. */
  keptProperties: string[];
}

/** The other process gets this function's source, so it can use nothing else in this module. */
function runTerser(terser: typeof import("terser"), code: string, { keptProperties, ...options }: Options) {
  // Few letters give longer names, which compress better. These counts gave the smallest scripts.
  const namesOf = (count: number) => {
    const get = (index: number): string =>
      index < 0 ? "" : "etnroaislcdupmfh".charAt(index % count) + get(Math.floor(index / count) - 1);
    return { get };
  };
  const properties = {
    regex: /^_[a-z]/,
    reserved: keptProperties,
    builtins: true,
    nth_identifier: namesOf(12),
  };
  return terser.minify(code, { ...options, mangle: { nth_identifier: namesOf(14), properties } });
}

const PROGRAM = `require("node:stream/consumers").json(process.stdin).then((input) => (${runTerser})(require("terser"), ...input))
  .then(({ code, map }) => process.stdout.write(JSON.stringify({ code, map })))`;

const MAX_REMEMBERED = 8;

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
export async function minify(code: string, options: Options, apart?: boolean): Promise<MinifyOutput> {
  const input = JSON.stringify([code, options]);
  const output =
    remembered.get(input) ??
    (await (apart ? runApart(input) : runTerser(await import("terser"), code, options)));
  remembered.delete(input);
  remembered.set(input, output);
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value as string);
  return output;
}
