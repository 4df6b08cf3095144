import { loadProject } from "../project/load.ts";
import { type RegressOptions, regress as run } from "../qa/regress/regress.ts";

export async function regress(dir: string, options: RegressOptions) {
  const { passed, htmlFile, junitFile } = await run(await loadProject(dir), options);
  console.log(`Report: ${htmlFile}\nJUnit:  ${junitFile}`);
  if (!passed) process.exitCode = 1;
}
