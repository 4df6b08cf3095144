import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { MiddlewareHandler } from "hono";
import { UserError } from "../user-error.ts";
import { failure } from "./failure.ts";

export const KEYS_FILE = ".waxwing/keys.json";

export interface Keys {
  api: string;
}

/** The environment's keys. Those that it lacks are generated once and kept in the project's private folder. */
export async function loadKeys(dir: string): Promise<Keys> {
  if (process.env.WAXWING_API_KEY) return { api: process.env.WAXWING_API_KEY };
  const file = join(dir, KEYS_FILE);
  await mkdir(dirname(file), { recursive: true });
  const generated = JSON.stringify({ version: 1, WAXWING_API_KEY: randomBytes(24).toString("hex") }, null, 2);
  await writeFile(file, `${generated}\n`, { flag: "wx", mode: 0o600 }).catch(
    (error) => error.code === "EEXIST" || Promise.reject(error),
  );
  const api = /"WAXWING_API_KEY":\s*"([^"]+)"/.exec(await readFile(file, "utf8"))?.[1];
  if (!api) throw new UserError(`${file} has no "WAXWING_API_KEY". Delete the file to get a new key.`);
  return { api };
}

const digest = (text: string) => createHash("sha256").update(text).digest();

export const requireKey =
  (key: string): MiddlewareHandler =>
  async (c, next) => {
    const { req } = c;
    const given =
      req.query("apikey") ??
      req.header("x-conductrics-apikey") ??
      req.header("x-mpath-apikey") ??
      /^Bearer (.+)/i.exec(req.header("authorization") ?? "")?.[1];
    if (!given || !timingSafeEqual(digest(given), digest(key)))
      return failure(c, 401, given ? "The API key is wrong" : "The API key is missing");
    await next();
  };
