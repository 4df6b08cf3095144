import { agent, setText, tempFolder, writeFiles, writeProject } from "../../test/projects.ts";
import { CLI, startServer } from "../support/cli.ts";
import { sleep, test } from "../support/fixtures.ts";
import { medians } from "./figures.ts";

test("dev mode", async ({ page }) => {
  const dir = writeProject({ agents: [agent(setText("h1", "0"))] });
  const site = writeFiles(tempFolder(), { "index.html": "<h1>Original</h1>" });
  const server = await startServer([CLI, "dev", dir, "--site", site, "--port", "0"]);
  await page.goto(server.url);
  let version = 0;
  const { delay } = await medians(9, {
    async delay() {
      await sleep(500);
      const start = performance.now();
      writeProject({ agents: [agent(setText("h1", `${++version}`))] }, dir);
      await page.waitForFunction((text) => document.querySelector("h1")?.textContent === text, `${version}`);
      return performance.now() - start;
    },
  });
  await server.stop();
  console.log(`From a save to the changed page: ${delay.toFixed(0)} ms, target ≤ 1,000`);
});
