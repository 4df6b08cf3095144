import { existsSync } from "node:fs";
import { join } from "node:path";
import { counted, formatNumber } from "../base/format.ts";
import { compile, SCRIPT_FILE, sizesOf } from "../compile/compile.ts";
import { writeBuild } from "../compile/write.ts";
import { isWebAddress } from "../core/web-address.ts";
import { type Baseline, checkHooks } from "../project/hooks/check.ts";
import { loadProject, SETTINGS_FILE } from "../project/load.ts";
import { formatProblem } from "../project/problems.ts";
import { isPublic, type Project } from "../project/project.ts";
import { writeSchemas } from "../project/scaffold.ts";
import { learn, withLearned } from "../results/stats/learn.ts";
import { openStore } from "../results/store/open.ts";
import { tagFor } from "./tag.ts";

interface CheckOptions extends Baseline {
  env?: string;
}

/** A build makes no revision, so it leaves `validateRevision` out. */
async function loadAndWarn(dir: string, options: CheckOptions, revisions: boolean) {
  const project = await loadProject(dir, { env: options.env });
  const lenient = await checkHooks(project, options, { revisions });
  for (const warning of [...project.warnings, ...lenient]) console.error(formatProblem(warning));
  return project;
}

async function withWeights(project: Project, db?: string) {
  if (!project.agents.some(({ adaptive }) => adaptive)) return project;
  const store = await openStore(project.dir, db, { create: false });
  return withLearned(project, await learn(project, store).finally(store.close));
}

export async function check(dir: string, options: CheckOptions) {
  // Keeps editors' completion in step with this release. A read-only folder can still be checked.
  if (existsSync(join(dir, SETTINGS_FILE))) await writeSchemas(dir).catch(() => {});
  const project = await loadAndWarn(dir, options, true);
  await compile(project, { quick: true });
  const { agents, flags, settings } = project;
  const tests = [...agents, ...flags].flatMap((item): unknown[] => item.tests).length;
  const kinds = [
    counted(agents.filter(({ flag }) => !flag).length, "agent"),
    ...(flags.length ? [counted(flags.length, "flag")] : []),
  ];
  console.log(
    `No mistakes in ${kinds.join(", ")} and ${counted(settings.goals.length, "goal")}.${tests ? ` ${counted(tests, "test")} passed.` : ""}`,
  );
}

export async function build(
  dir: string,
  {
    out = join(dir, "dist"),
    sourcemap,
    db,
    ...options
  }: CheckOptions & { out?: string; sourcemap?: boolean; db?: string },
) {
  const project = await loadAndWarn(dir, options, false);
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
