import { fileURLToPath } from "node:url";

export default {
  // Next would otherwise guess between this package and Waxwing's own, as both have a lock file.
  turbopack: { root: fileURLToPath(new URL("../..", import.meta.url)) },
};
