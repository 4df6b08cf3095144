import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright";
import { packagePath } from "../../base/package-root.ts";
import { UserError } from "../../base/user-error.ts";
import { suggest } from "../../core/nearest.ts";
import type { Project } from "../../project/project.ts";
import { CHROMIUM_ARGS, findChromium, HOW_TO_GET_CHROMIUM } from "./chromium.ts";
import { makePlan } from "./plan.ts";

export interface RegressOptions {
  baseUrl?: string;
  update?: boolean;
  agent?: string[];
  out?: string;
  workers?: number;
}

/** Checks every variation with Playwright's runner, and writes an HTML report and JUnit XML. */
export async function regress(
  project: Project,
  { baseUrl, update, agent = [], out, workers }: RegressOptions,
) {
  const codes = project.agents.map(({ code }) => code);
  for (const code of agent)
    if (!codes.includes(code)) throw new UserError(`There is no agent "${code}". ${suggest(code, codes)}`);
  const executablePath = findChromium(chromium.executablePath());
  if (!executablePath) throw new UserError(HOW_TO_GET_CHROMIUM);
  const plan = await makePlan(project, { baseUrl, update, only: agent });
  if (!plan.cases.length)
    throw new UserError("There is nothing to check: no running or paused agent has a change set.");
  const { storageState } = plan.settings;
  if (storageState && !existsSync(storageState))
    throw new UserError(`waxwing.json: there is no storage state at ${storageState}.`);

  const reports = resolve(out ?? join(project.dir, "regress-report"));
  const htmlFile = join(reports, "index.html");
  const junitFile = join(reports, "junit.xml");
  await mkdir(reports, { recursive: true });
  const scratch = await mkdtemp(join(tmpdir(), "waxwing-regress-"));
  try {
    const planFile = join(scratch, "plan.json");
    const config = {
      testDir: scratch,
      outputDir: join(scratch, "results"),
      snapshotPathTemplate: join(plan.baselines, "{arg}{ext}"),
      updateSnapshots: update ? "changed" : "none",
      fullyParallel: true,
      workers: workers || Math.min(4, Math.max(2, availableParallelism())),
      timeout: 120_000 + 10 * plan.settings.timeoutMs,
      reporter: [[packagePath("dist/regress-reporter.js"), { planFile, htmlFile, junitFile }]],
      use: { launchOptions: { executablePath, args: CHROMIUM_ARGS } },
    };
    const spec = JSON.stringify(pathToFileURL(packagePath("dist/regress-spec.js")).href);
    await writeFile(planFile, JSON.stringify(plan));
    await writeFile(join(scratch, "playwright.config.mjs"), `export default ${JSON.stringify(config)};`);
    await writeFile(
      join(scratch, "waxwing.spec.mjs"),
      `import { declareChecks } from ${spec};\ndeclareChecks(${JSON.stringify(planFile)});`,
    );

    const runner = join(dirname(createRequire(import.meta.url).resolve("playwright/package.json")), "cli.js");
    const [code] = await once(
      spawn(process.execPath, [runner, "test"], { cwd: scratch, stdio: "inherit" }),
      "exit",
    );
    return { passed: code === 0, htmlFile, junitFile };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
