import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);

/** The same from the sources and from `dist`. The compiler reads `snippet/` from here. */
export const packageRoot = dirname(require.resolve("waxwing/package.json"));

export const packagePath = (...parts: string[]) => join(packageRoot, ...parts);

export const version: string = require("waxwing/package.json").version;
