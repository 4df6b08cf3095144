import { existsSync } from "node:fs";
import { join } from "node:path";
import { SETTINGS_FILE } from "../project/load.ts";
import { addAgent, initProject } from "../project/scaffold.ts";

export async function init(dir: string, { endpoint }: { endpoint?: string }) {
  for (const file of await initProject(dir, endpoint)) console.log(`Created ${join(dir, file)}`);
  console.log(`\nNext: run "waxwing serve ${dir}" and paste the tag that it prints into your site.`);
}

export async function add(
  first: string | undefined,
  second: string | undefined,
  { name }: { name?: string },
) {
  // Every other command takes the folder first, so either order works.
  const folderFirst = first !== undefined && existsSync(join(first, SETTINGS_FILE));
  const [code, dir = "."] = folderFirst ? [second, first] : [first, second];
  const file = await addAgent(dir, { code, name });
  console.log(`Created ${join(dir, file)}. It is stopped: set its status to "running" when it is ready.`);
}
