// Reads the manual, for the tests that keep it true.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

/** The pages under docs/, as paths from the root. */
export const PAGES = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const CODE_BLOCK = /^```(.*)\n([\s\S]*?)^```$/gm;

/** `info` is what follows the opening fence: a language, and perhaps a file's name. */
export const codeBlocksOf = (markdown: string) =>
  [...markdown.matchAll(CODE_BLOCK)].map(([, info = "", code = ""]) => ({ info, code }));

export const withoutCodeBlocks = (markdown: string) => markdown.replace(CODE_BLOCK, "");
