import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|notice|copying)/i;

function bundledFolders(metafiles) {
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  const inputs = outputs.flatMap((output) => Object.keys(output.inputs));
  return [...new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []))].sort();
}

function licenceOf(folder, { name, license, author }) {
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length) return files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
  if (!license) throw new Error(`${name} is bundled, but states no licence.`);
  return `This package has no licence file. Its manifest says ${license}, by ${author?.name ?? author ?? "its authors"}.`;
}

/** The licences of the packages whose code is in these builds. Each text appears once, under all who use it. */
export function noticesFor(metafiles) {
  const packagesByText = new Map();
  for (const folder of bundledFolders(metafiles)) {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const text = licenceOf(folder, manifest);
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${manifest.name} ${manifest.version}`]);
  }
  const sections = [...packagesByText].map(([text, packages]) => `${packages.join("\n")}\n\n${text}\n`);
  const intro = "The files in this folder contain code from the following packages.\n";
  return [intro, ...sections].join(`\n${"=".repeat(80)}\n\n`);
}
