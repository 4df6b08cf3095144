import { relative, sep } from "node:path";
import { watch } from "chokidar";

/** Editors write a file in several steps. */
const SETTLE_MS = 60;

export const PROJECT_FILES = /\.(jsonc?|csv|tsv|txt|mmdb|[cm]?[jt]s)$/i;

/**
 * Calls `onChange` after files in a folder change, one call at a time. Dot folders and node_modules are
 * left out. Returns a function that stops it.
 */
export async function watchFolder(dir: string, files: RegExp, onChange: () => Promise<void>) {
  let running: Promise<void> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const isHidden = (path: string) =>
    relative(dir, path)
      .split(sep)
      .some((part) => part.startsWith(".") || part === "node_modules");
  const watcher = watch(dir, {
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored: (path, info) => isHidden(path) || (!!info?.isFile() && !files.test(path)),
  });
  watcher.on("error", (error) =>
    console.error(`Cannot watch ${dir} for changes: ${(error as Error).message}`),
  );
  watcher.on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(onChange);
    }, SETTLE_MS);
  });
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return async () => {
    await watcher.close();
    clearTimeout(timer);
    await running;
  };
}
