// How to build and start each app. The commands are arguments for Node, run in the app's folder.
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const NEXT = here("node_modules/next/dist/bin/next");

export const APPS = {
  next: { build: [NEXT, "build"], start: [NEXT, "start", "--hostname", "127.0.0.1"] },
  nuxt: { build: [here("node_modules/nuxt/bin/nuxt.mjs"), "build"], start: [".output/server/index.mjs"] },
  sveltekit: { build: [here("node_modules/vite/bin/vite.js"), "build"], start: ["dist/index.js"] },
  angular: {
    build: [here("node_modules/@angular/cli/bin/ng.js"), "build"],
    start: ["dist/server/server.mjs"],
  },
};

export const folderOf = (name) => here(`apps/${name}`);

export const APP_ENV = {
  ...process.env,
  NODE_ENV: "production",
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  // Next would ask the registry for its compilers if it found them missing from a lock file.
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
};
