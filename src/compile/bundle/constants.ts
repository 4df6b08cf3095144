import { basename } from "node:path";
import { transform } from "esbuild";

/** Source code, by names such as `WITH.qa`. */
export type Constants = Record<string, string>;

const GROUPS = ["WITH", "SETTINGS"];

/** Takes the place of any use of a group that has no value. In a page, that use would throw a ReferenceError. */
const UNFILLED = "$unfilled$";
const UNFILLED_USE = /\$unfilled\$(\w+(?:\.\w+)?)/;

const MAX_REMEMBERED = 500;

/** Most modules come out the same in every build of a project, and a server builds at each save. */
const remembered = new Map<string, string>();

async function fill(source: string, path: string, constants: Constants): Promise<string> {
  const { code } = await transform(source, {
    loader: "ts",
    sourcefile: basename(path),
    sourcemap: "inline",
    define: { ...Object.fromEntries(GROUPS.map((group) => [group, UNFILLED + group])), ...constants },
  });
  const unfilled = UNFILLED_USE.exec(code)?.[1];
  if (unfilled) {
    throw new Error(
      `${path} uses ${unfilled}, for which the compiler has no value. Write a constant as WITH.name or SETTINGS.name, and define it in src/compile.`,
    );
  }
  return code;
}

/**
 * Fills in one module's `WITH.name` and `SETTINGS.name`. The bundler's own `define` would do so in users' code
 * too, which may mean a global of their page by that name.
 */
export async function fillConstants(source: string, path: string, constants: Constants): Promise<string> {
  if (!GROUPS.some((group) => source.includes(group))) return source;
  const mentioned = Object.entries(constants).filter(([name]) =>
    source.includes(name.slice(name.indexOf("."))),
  );
  const key = JSON.stringify([path, source, mentioned]);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  const filled = remembered.get(key) ?? (await fill(source, path, Object.fromEntries(mentioned)));
  remembered.set(key, filled);
  return filled;
}
