import { cpSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { run, startServer } from "../../../e2e/support/cli.ts";
import { tempFolder } from "../../projects.ts";
import { nodeOptionsFor, offsetTo } from "./clock.ts";
import { ROOT } from "./releases.ts";

/** The name of `.waxwing` in a recording. Git ignores the real one. */
export const PRIVATE_FOLDER = "dot-waxwing";

/** A built package, today's unless `root` names another, and a folder with a project in `project/`. */
export class Installation {
  constructor({ root = ROOT, time }) {
    this.root = root;
    this.folder = tempFolder();
    this.dir = join(this.folder, "project");
    this.setClock(time);
  }

  /** A copy of a release's project, as a user has it just after upgrading. */
  static of(release, { project = "full", emptyDatabase = false, root = ROOT } = {}) {
    const installation = new Installation({ root, time: release.json("release.json").upgradedAt });
    const { dir } = installation;
    cpSync(release.path("projects", project), dir, { recursive: true });
    renameSync(join(dir, PRIVATE_FOLDER), join(dir, ".waxwing"));
    if (emptyDatabase) rmSync(join(dir, ".waxwing/waxwing.db"), { force: true });
    return installation;
  }

  setClock(time) {
    this.offsetMs = offsetTo(time);
    // The developer's own settings must not reach the programs, least of all their database.
    const own = Object.keys(process.env).filter((name) => name.startsWith("WAXWING_"));
    this.env = {
      ...Object.fromEntries(own.map((name) => [name, undefined])),
      NODE_OPTIONS: nodeOptionsFor(this.offsetMs),
    };
  }

  /** Where npm would find the `waxwing` command. */
  get cli() {
    return join(this.root, JSON.parse(readFileSync(join(this.root, "package.json"), "utf8")).bin.waxwing);
  }

  get keys() {
    return JSON.parse(readFileSync(join(this.dir, ".waxwing/keys.json"), "utf8"));
  }

  has = (file) => existsSync(join(this.folder, file));

  node = (args, env = {}) =>
    run(process.execPath, args, { cwd: this.folder, env: { ...process.env, ...this.env, ...env } });

  waxwing = (args, env = {}) => this.node([this.cli, ...args], env);

  async start(command = "serve", args = ["--port", "0"], env = {}) {
    this.server = await startServer([this.cli, command, this.dir, ...args], { ...this.env, ...env });
    return this;
  }

  async stop() {
    await this.server?.stop();
    this.server = undefined;
  }

  /** Calls the Admin API, and throws if it refuses. */
  admin = async (method, path, body = undefined) => {
    const [, account = "default"] =
      /"account":\s*"(\w+)"/.exec(readFileSync(join(this.dir, "waxwing.json"), "utf8")) ?? [];
    const response = await fetch(`${this.server.url}/admin/${account}${path}`, {
      method,
      headers: { authorization: `Bearer ${this.keys.WAXWING_ADMIN_KEY}` },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return (await response.json()).data;
  };

  /** Every count of the report that is not 0, such as `{ "a-hero B g-buy count": 2 }`. */
  async counts(dataset = "production") {
    const { agents } = await this.admin("GET", `/results?dataset=${dataset}`);
    const counts = {};
    const add = (prefix, figures, names) => {
      for (const name of names) if (figures[name]) counts[`${prefix} ${name}`] = figures[name];
    };
    for (const [agent, { choices }] of Object.entries(agents)) {
      for (const [choice, result] of Object.entries(choices)) {
        add(`${agent} ${choice}`, result, ["visitors", "adaptive", "fixed", "mixed", "errors"]);
        for (const [goal, figures] of Object.entries(result.goals))
          add(`${agent} ${choice} ${goal}`, figures, ["count", "converted", "value"]);
      }
    }
    return counts;
  }
}
