import { relative, sep } from "node:path";
import { watch } from "chokidar";
import { identityOf } from "../../base/file-identity.ts";

/** Editors write a file in several steps. */
const SETTLE_MS = 60;
const REPLACEMENT_CHECK_MS = 1000;

/** With the uploads, since an agent is set aside for as long as one that it needs is missing. */
export const PROJECT_FILES = /\.(jsonc?|csv|tsv|txt|mmdb|[cm]?[jt]s)$|[\\/]uploads[\\/][^\\/]+$/i;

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
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(onChange);
    }, SETTLE_MS);
  };
  const start = () =>
    watch(dir, {
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      ignored: (path, info) => isHidden(path) || (!!info?.isFile() && !files.test(path)),
    })
      .on("error", (error) => console.error(`Cannot watch ${dir} for changes: ${(error as Error).message}`))
      .on("all", schedule);

  let watcher = start();
  let identity = identityOf(dir);
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  // The system watches a folder, not its name, and a deploy may put another folder in its place.
  const check = setInterval(() => {
    const found = identityOf(dir);
    if (!found || found === identity) return;
    identity = found;
    running = running.then(async () => {
      await watcher.close();
      watcher = start().once("ready", schedule);
    });
  }, REPLACEMENT_CHECK_MS);

  return async () => {
    clearInterval(check);
    await running;
    await watcher.close();
    clearTimeout(timer);
    await running;
  };
}
