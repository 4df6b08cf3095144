import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { UserError } from "../base/user-error.ts";
import { writeWhole } from "../base/write-whole.ts";
import { generateTypes } from "../compile/types.ts";
import { loadProject } from "../project/load.ts";

interface Options {
  out?: string;
  keysOnly?: boolean;
  check?: boolean;
  url?: string;
  account: string;
}

async function download({ url, account, keysOnly }: Options) {
  const key = process.env.WAXWING_READ_KEY;
  if (!key) throw new UserError("Set WAXWING_READ_KEY to the server's read-only key.");
  const address = `${url?.replace(/\/$/, "")}/admin/${account}/types${keysOnly ? "?keys-only=true" : ""}`;
  const response = await fetch(address, {
    headers: { authorization: `Bearer ${key}` },
    signal: AbortSignal.timeout(30_000),
  }).catch((error) => {
    throw new UserError(`Cannot reach ${url}: ${error.cause?.message || error.message}.`);
  });
  if (!response.ok)
    throw new UserError(`${address} answered ${response.status}: ${(await response.text()).slice(0, 200)}`);
  return response.text();
}

export async function types(dir: string, options: Options) {
  const { out = join(dir, "waxwing-types.ts") } = options;
  const text = options.url ? await download(options) : await generateTypes(await loadProject(dir), options);
  if (options.check) {
    // Git may have changed the line endings.
    const existing = await readFile(out, "utf8").catch(() => undefined);
    if (existing?.replaceAll("\r\n", "\n") !== text)
      throw new UserError(
        `${out} is ${existing === undefined ? "missing" : "stale"}. Run "waxwing types" without --check.`,
      );
    return console.log(`${out} is up to date.`);
  }
  await mkdir(dirname(out), { recursive: true });
  await writeWhole(out, text);
  console.log(`Wrote ${out}.`);
}
