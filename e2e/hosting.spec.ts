import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { freePort } from "../test/postgres.ts";
import { EVEN, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { CLI, ROOT, run, startServer } from "./support/cli.ts";
import { KEYS } from "./support/dashboard.ts";
import { findProgram, startProgram } from "./support/programs.ts";

const NGINX = findProgram("nginx");
const HEADER = "Date,Agent,Variation,Sels\n";
const AGENTS = [{ code: "a", choices: EVEN }];

const started = [];
test.afterEach(() => Promise.all(started.splice(0).map((program) => program.stop())));

async function serve(project, env, ...args) {
  started.push(await startServer([CLI, "serve", writeProject(project), ...args], { ...KEYS, ...env }));
  return started.at(-1);
}

/** The block of the manual, with only its addresses and certificate made this machine's. */
async function startNginx(upstream) {
  const [dir, port] = [tempFolder(), await freePort()];
  const certificate =
    "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout privkey.pem -out fullchain.pem";
  execFileSync("openssl", certificate.split(" "), { cwd: dir, stdio: "ignore" });
  const block = /```nginx\n([^`]+)/
    .exec(readFileSync(`${ROOT}docs/deploying.md`, "utf8"))[1]
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace("http://127.0.0.1:4700", upstream)
    .replaceAll("/etc/letsencrypt/live/ab.example.com", dir);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${dir}/${kind};`,
  );
  // The default timeout of a minute is cut to a second, so that a block which relies on it fails soon.
  const settings = `daemon off; master_process off; pid ${dir}/pid; error_log stderr; events {}
    http { access_log off; proxy_read_timeout 1s; ${folders.join(" ")} ${block} }`;
  const args = ["-e", "stderr", "-c", join(writeFiles(dir, { "nginx.conf": settings }), "nginx.conf")];
  expect(await run(NGINX, ["-t", ...args])).toMatchObject({ code: 0 });
  started.push(await startProgram(NGINX, args, port));
  return `https://127.0.0.1:${port}`;
}

test("behind the documented nginx block, sign-in, a large upload and a slow source work", async ({
  playwright,
}) => {
  test.skip(!NGINX, "nginx is not installed");
  const source = createServer((_, response) =>
    setTimeout(() => response.end(`${HEADER}2026-03-18,a,A,5`), 2000),
  );
  await once(source.listen(0, "127.0.0.1"), "listening");
  started.push({ stop: () => source.close() });
  const sources = [{ code: "slow", url: `http://127.0.0.1:${source.address().port}/`, schedule: "manual" }];
  const server = await serve({ agents: AGENTS, sources }, {}, "--port", "0", "--trust-proxy", "1");
  const proxy = await playwright.request.newContext({
    baseURL: await startNginx(server.url),
    ignoreHTTPSErrors: true,
  });

  const signedIn = await proxy.post("/session", { data: { key: KEYS.WAXWING_ADMIN_KEY } });
  expect(signedIn.headers()["set-cookie"]).toContain("Secure");
  const headers = { "x-waxwing-csrf": (await signedIn.json()).data.csrf };
  const importing = async (path, data) =>
    (await (await proxy.post(`/admin/default/sources/${path}`, { headers, data })).json()).data;
  expect(await importing("slow/fetch")).toMatchObject({ rows: 1 });
  expect(await importing("crm/import", `${HEADER}2026-03-18,a,A,5${"\n".repeat(2 ** 21)}`)).toMatchObject({
    rows: 1,
  });
});

test("the script and events are served while a large file is imported", async () => {
  const { url } = await serve({ agents: AGENTS }, {}, "--port", "0");
  const rows = Array.from({ length: 60_000 }, (_, index) => `${1_710_720_000 + index},a,A,1\n`);
  const headers = { authorization: `Bearer ${KEYS.WAXWING_ADMIN_KEY}` };
  let answer = null;
  fetch(`${url}/admin/default/sources/crm/import`, {
    method: "POST",
    headers,
    body: HEADER + rows.join(""),
  }).then(async (response) => {
    answer = await response.json();
  });
  let served = 0;
  for (; !answer; served++) {
    const body = JSON.stringify({
      v: 1,
      vid: `v${served}`,
      events: [{ id: "1", ts: Date.now(), a: "a", c: "B" }],
    });
    for (const response of [
      await fetch(`${url}/waxwing.js`),
      await fetch(`${url}/events`, { method: "POST", body }),
    ])
      expect([response.status, !!(await response.text())]).toEqual([200, true]);
  }
  expect(answer.data.rows).toBe(60_000);
  // A server that imported on its own thread would answer only the few that came before the body's end.
  expect(served).toBeGreaterThan(20);
});

test("empty variables, and those that Kubernetes sets for a service, count as unset", async () => {
  const empty = ["RATE_LIMIT", "TRUST_PROXY", "LOG_FORMAT", "HOST", "DB", "POLL"].map((name) => [
    `WAXWING_${name}`,
    "",
  ]);
  const { url } = await serve({}, Object.fromEntries(empty), "--port", "0");
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
  // It gets as far as looking for the project, without listening on a port that the test does not own.
  const env = { ...process.env, WAXWING_PORT: "tcp://10.96.0.7:4700" };
  expect((await run(process.execPath, [CLI, "serve", tempFolder()], { env })).stderr).toContain(
    "There is no waxwing.json",
  );
});
