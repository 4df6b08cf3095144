import { readFile } from "node:fs/promises";
import { packagePath } from "../base/package-root.ts";

let text: Promise<string> | undefined;

/** The visual editor. It holds nothing of any project, so it is built with the package. */
export function compileEditor() {
  text ??= readFile(packagePath("dist/editor.js"), "utf8");
  return text;
}
