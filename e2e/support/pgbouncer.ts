import { chmodSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../../test/postgres.ts";
import { tempFolder, writeFiles } from "../../test/projects.ts";
import { findProgram, startProgram } from "./programs.ts";

export const PGBOUNCER = findProgram("pgbouncer");

/** With two server connections, so that clients must share them. */
export async function startPgBouncer(clusterUrl, database) {
  const port = await freePort();
  const settings = `[databases]
${database} = host=127.0.0.1 port=${new URL(clusterUrl).port} user=waxwing
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 2
`;
  const dir = writeFiles(tempFolder(), { "pgbouncer.ini": settings });
  chmodSync(dir, 0o755);
  // PgBouncer refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  const pooler = await startProgram(PGBOUNCER, [join(dir, "pgbouncer.ini")], port, user);
  return { ...pooler, url: `postgres://waxwing@127.0.0.1:${port}/${database}` };
}
