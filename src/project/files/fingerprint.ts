import { stat } from "node:fs/promises";
import { join } from "node:path";
import { filesIn, SETTINGS_FILE } from "../load.ts";

/** Differs whenever a file that declares codes has changed, and costs far less than loading them. */
export async function fingerprintOf(dir: string): Promise<string> {
  const files = [SETTINGS_FILE, ...(await filesIn(dir, "agents")), ...(await filesIn(dir, "flags"))];
  const describe = (file: string) =>
    stat(join(dir, file)).then(
      ({ ctimeMs, size }) => `${file} ${ctimeMs} ${size}`,
      () => "",
    );
  return (await Promise.all(files.map(describe))).join();
}
