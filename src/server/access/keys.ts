import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { UserError } from "../../base/user-error.ts";

export const KEYS_FILE = ".waxwing/keys.json";

export const KEY_NAMES = {
  api: "WAXWING_API_KEY",
  admin: "WAXWING_ADMIN_KEY",
  read: "WAXWING_READ_KEY",
} as const;

export type Role = keyof typeof KEY_NAMES;

export type Keys = Record<Role, string>;

export const MIN_KEY_LENGTH = 20;

export const isShort = (key: string) => key.length < MIN_KEY_LENGTH;

export const randomToken = () => randomBytes(24).toString("hex");

export const digest = (text: string) => createHash("sha256").update(text).digest();

/** Compares in constant time. The digests give `timingSafeEqual` the equal lengths that it needs. */
export const isSame = (a: string, b: string) => timingSafeEqual(digest(a), digest(b));

async function storedKeys(file: string, keys?: Partial<Keys>): Promise<string> {
  const existing = await readFile(file, "utf8").catch(() => undefined);
  if (existing !== undefined) return existing;
  // A key from the environment is never written down.
  const generated = Object.fromEntries(
    Object.entries(KEY_NAMES).map(([role, name]) => [
      name,
      (!process.env[name] && keys?.[role as Role]) || randomToken(),
    ]),
  );
  const text = `${JSON.stringify({ version: 1, ...generated }, null, 2)}\n`;
  const draft = `${file}.${randomToken()}`;
  await mkdir(dirname(file), { recursive: true });
  await writeFile(draft, text, { mode: 0o600 });
  // A link appears whole and replaces nothing, so processes that start together agree. Some disks have no links.
  await link(draft, file).catch((error) =>
    error.code === "EEXIST" ? undefined : writeFile(file, text, { flag: "wx", mode: 0o600 }),
  );
  await rm(draft);
  return readFile(file, "utf8");
}

/** Writes the keys that are in use again, so that they outlast a restart. */
export const keepKeys = (dir: string, keys: Keys) => storedKeys(join(dir, KEYS_FILE), keys);

/** The environment's keys. Those that it lacks are generated once and kept in the project's private folder. */
export async function loadKeys(dir: string, { create = true } = {}): Promise<Keys> {
  const file = join(dir, KEYS_FILE);
  const areAllInEnvironment = Object.values(KEY_NAMES).every((name) => process.env[name]);
  let stored = "";
  if (!areAllInEnvironment) stored = create ? await storedKeys(file) : await readFile(file, "utf8");
  const keyNamed = (name: string) => {
    const key = process.env[name] || new RegExp(`"${name}":\\s*"([^"]+)"`).exec(stored)?.[1];
    if (!key) throw new UserError(`${file} has no "${name}". Delete the file to get new keys.`);
    return key;
  };
  const keys = {
    api: keyNamed(KEY_NAMES.api),
    admin: keyNamed(KEY_NAMES.admin),
    read: keyNamed(KEY_NAMES.read),
  };
  if (new Set(Object.values(keys)).size < 3)
    throw new UserError(`${Object.values(KEY_NAMES).join(", ")} must all differ: each opens other routes.`);
  return keys;
}

/** Compares with every key, so that the time taken tells nothing. */
export function roleOf(keys: Keys, given: string): Role | undefined {
  let found: Role | undefined;
  for (const role of Object.keys(keys) as Role[]) {
    if (isSame(given, keys[role])) found = role;
  }
  return found;
}
