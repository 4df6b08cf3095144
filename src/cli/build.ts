import { statSync } from "node:fs";
import { join } from "node:path";
import { formatNumber } from "../base/format.ts";
import { compile, SCRIPT_FILE, sizesOf } from "../compile/compile.ts";
import { writeBuild } from "../compile/write.ts";
import { isWebAddress } from "../core/web-address.ts";
import { isPublic, type Project } from "../project/project.ts";
import { type CheckOptions, loadAndWarn } from "./load-and-warn.ts";
import { tagFor } from "./tag.ts";

interface BuildOptions extends CheckOptions {
  out?: string;
  sourcemap?: boolean;
  db?: string;
}

/** Only a project with an adaptive agent pays for loading the database and the statistics. */
async function withWeights(project: Project, db?: string) {
  if (!project.agents.some(({ adaptive }) => adaptive)) return project;
  const { learn, withLearned } = await import("../results/stats/learn.ts");
  const { openStore } = await import("../results/store/open.ts");
  const store = await openStore(project.dir, db, { create: false });
  try {
    return withLearned(project, await learn(project, store));
  } finally {
    await store.close();
  }
}

export async function build(
  dir: string,
  { out = join(dir, "dist"), sourcemap, db, ...options }: BuildOptions,
) {
  // A build makes no revision, so there is none to validate.
  const project = await loadAndWarn(dir, options, { revisions: false });
  const result = await compile(await withWeights(project, db), { sourcemap });
  await writeBuild(result, out);

  for (const [name, text] of Object.entries(result.files).reverse()) {
    const { raw, gzip, brotli } = sizesOf(text);
    const sizes = `${formatNumber(raw)} B raw, ${formatNumber(gzip)} B gzip, ${formatNumber(brotli)} B brotli`;
    // Build logs are often more public than the project.
    const shown = project.settings.previewToken
      ? name.replace(project.settings.previewToken, "<token>")
      : name;
    console.log(`${join(out, shown)}${name.endsWith(".map") ? "" : `  ${sizes}`}`);
  }
  for (const [address, source] of Object.entries(result.uploads))
    console.log(`${join(out, address)}  ${formatNumber(statSync(source).size)} B`);
  const leftOut = project.agents.filter((agent) => !agent.flag && !isPublic(agent)).map(({ code }) => code);
  if (leftOut.length) console.log(`Not in the public script (stopped or QA only): ${leftOut.join(", ")}`);

  const { endpoint } = project.settings;
  const url = isWebAddress(endpoint) ? new URL(SCRIPT_FILE, endpoint).href : `/${SCRIPT_FILE}`;
  console.log(`\nPaste this first in <head>, with the address at which you host the file:\n\n${tagFor(url)}`);
  if (result.prehide) {
    console.log(
      `\nIf the tag is async or comes from a tag manager, put this inline before it:\n\n<script>${result.prehide}</script>`,
    );
  }
}
