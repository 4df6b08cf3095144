// One small job for each command, in an order in which each finds what it needs.
import { agent, EVEN, setText, writeFiles, writeProject } from "../../test/projects.ts";
import { run, startServer } from "./cli.ts";
import { KEYS } from "./dashboard.ts";
import { page as html } from "./site.ts";

const COUNTS = "Date,Agent,Variation,Sels,g\n2026-03-18,a-test,A,400,12\n2026-03-18,a-test,B,400,30\n";

/** Writes the project that the jobs work on to `shop` in this folder. Its page is served by `site`. */
export function prepareJobs(dir, site) {
  site.routes["/shop"] = html("<h1>Original</h1>", "");
  writeFiles(dir, { "counts.csv": COUNTS, "pages/index.html": html("<h1>Original</h1>", "") });
  const schema = { type: "object", properties: { mode: { enum: ["grid", "list"] } } };
  const project = {
    goals: [{ code: "g" }],
    sources: [{ code: "crm", file: "counts.csv", schedule: "manual" }],
    regress: { viewports: { small: { width: 400, height: 300 } } },
    agents: [agent(setText("h1", "Variation"), { _ipe_url: `${site.url}/shop` }, { choices: EVEN })],
    files: {
      "counts.csv": COUNTS,
      "flags/layout.json": { key: "layout", defaultValue: { mode: "grid" }, schema },
      "hooks/h.ts": "export const validateFlag = (flag: { key: string }) => { console.log(flag.key); };",
    },
  };
  writeProject(project, `${dir}/shop`);
}

/** The arguments, and what the command prints. For one that `listens`: what it serves at that path. */
export const JOBS = {
  init: { args: "fresh", prints: "Created" },
  new: { args: "a-more fresh", prints: "a-more.json" },
  check: { args: "shop", prints: "No mistakes in 1 agent, 1 flag and 1 goal." },
  build: { args: "shop", prints: "B gzip" },
  serve: { args: "shop --port 0", listens: "/waxwing.js", prints: "Variation" },
  dev: { args: "shop --site pages --port 0", listens: "/", prints: "<script" },
  regress: { args: "shop --update --workers 1", prints: "2 passed" },
  types: { args: "shop", prints: "Wrote" },
  hook: { args: "h.ts shop --input flags/layout.json", prints: "layout\nvalidateFlag passed" },
  plan: { args: "--baseline 5% --lift 10%", prints: "visitors per variation" },
  import: { args: "shop counts.csv", prints: "--dataset first-party" },
  fetch: { args: "shop", prints: "--dataset crm" },
  report: { args: "shop --dataset crm", prints: "7.50%" },
  export: { args: "shop --dataset crm", prints: "a-test" },
  sign: { args: "http://127.0.0.1/default/export/events shop", prints: "&sig=" },
  suspects: { args: "shop --agent a-test", prints: "No events of a-test" },
  exclude: { args: "shop --visitor nobody", prints: "No count changed" },
  recount: { args: "shop", prints: "0 visitors" },
  erase: { args: "shop --visitor nobody", prints: "Erased 0 events" },
  backup: { args: "shop --out backup.db", prints: "Saved" },
  restore: { args: "backup.db shop", prints: "Restored" },
  copy: { args: "backup.db copy.db", prints: "The counts match" },
};

/** Runs a job with the command line at `cli`, in the prepared folder. */
export async function runJob(name, { cli, dir, env }) {
  const { args, listens } = JOBS[name];
  const command = [cli, name, ...args.split(" ")];
  if (!listens) {
    // Playwright's runner, which `regress` starts, refuses to run with the variables of one of its workers.
    const { PATH, HOME } = process.env;
    const { code, stdout, stderr } = await run(process.execPath, command, {
      cwd: dir,
      env: { PATH, HOME, ...KEYS, ...env },
    });
    return { code, output: stdout + stderr };
  }
  const inFolder = command.map((arg) => (["shop", "pages"].includes(arg) ? `${dir}/${arg}` : arg));
  const server = await startServer(inFolder, { ...KEYS, ...env });
  const output = await fetch(server.url + listens).then((response) => response.text(), String);
  return { code: await server.stop(), output };
}
