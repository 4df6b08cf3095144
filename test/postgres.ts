// A PostgreSQL server of the tests' own, on loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import pg from "pg";
import { tempFolder } from "./projects.ts";

const DEBIAN = "/usr/lib/postgresql";
const folders = [
  ...process.env.PATH.split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : []),
];
const bin = folders.find((folder) => existsSync(join(folder, "initdb")));

export const hasPostgres = !!bin;

if (!hasPostgres && process.env.WAXWING_REQUIRE_POSTGRES)
  throw new Error("PostgreSQL's initdb was not found.");

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(text).finally(() => client.end());
}

/** `durable` keeps the disk flushes, which only a benchmark or a crash needs. */
export async function startPostgres({ durable = false } = {}) {
  const dir = tempFolder();
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  if (user.uid) chownSync(dir, user.uid, user.gid);
  const run = (name, ...args) =>
    execFileSync(join(bin, name), ["-D", join(dir, "data"), ...args], { ...user, cwd: dir, stdio: "ignore" });
  const port = await freePort();
  run("initdb", "-U", "waxwing", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
  const cluster = {
    url: `postgres://waxwing@127.0.0.1:${port}/postgres`,
    start: () =>
      void run(
        "pg_ctl",
        "-w",
        "-l",
        join(dir, "log"),
        "-o",
        `-h 127.0.0.1 -p ${port} -k ${dir} -c fsync=${durable}`,
        "start",
      ),
    stop: () => void run("pg_ctl", "-w", "-m", "immediate", "stop"),
  };
  cluster.start();
  return cluster;
}

/** An empty schema is as good as an empty database, and far quicker to make. */
export async function emptySchema(url) {
  const name = `s${Math.random().toString(36).slice(2)}`;
  await query(url, `create schema ${name}`);
  return `${url}?options=-csearch_path%3D${name}`;
}
