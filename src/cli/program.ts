import { Command, InvalidArgumentError } from "commander";
import { isWebAddress } from "../core/web-address.ts";
import { DEFAULT_PORT } from "../defaults.ts";
import { version } from "../package-root.ts";

const wholeNumber = (most: number) => (text: string) => {
  if (!/^\d+$/.test(text) || +text > most)
    throw new InvalidArgumentError(`Expected a whole number from 0 to ${most}.`);
  return +text;
};

function webAddress(text: string) {
  if (!isWebAddress(text))
    throw new InvalidArgumentError("Expected a URL that starts with http:// or https://.");
  return text;
}

const DATABASE = ["--db <url>", "the database (default: .waxwing/waxwing.db in the project)"] as const;

export const program = new Command("waxwing")
  .description("Visual A/B tests from one tiny script")
  .version(version)
  .exitOverride()
  .showHelpAfterError('Run "waxwing --help" for usage.');

const command = (name: string, description: string) =>
  program.command(name).description(description).argument("[dir]", "the project's folder", ".");

// Each command loads its own code, so that none pays for another's dependencies.

command("init", "start a working project")
  .option("--endpoint <url>", "where the script reports", (url) =>
    url.startsWith("/") ? url : webAddress(url),
  )
  .action(async (dir, options) => (await import("./scaffold.ts")).init(dir, options));

program
  .command("new")
  .description("add an agent")
  .argument("[code]", "the agent's code, such as a-hero")
  .argument("[dir]", "the project's folder")
  .option("--name <name>", "its name in reports")
  .action(async (code, dir, options) => (await import("./scaffold.ts")).add(code, dir, options));

command("check", "report every mistake in a project").action(async (dir) =>
  (await import("./build.ts")).check(dir),
);

command("build", "write the script and print the tag to paste")
  .option("--out <folder>", "where to write (default: dist in the project)")
  .option("--sourcemap", "also write source maps")
  .action(async (dir, options) => (await import("./build.ts")).build(dir, options));

command("serve", "serve the script and collect its events")
  .option("--port <number>", "0 picks a free one", wholeNumber(65_535), DEFAULT_PORT)
  .option("--host <address>", "the address to listen on", "127.0.0.1")
  .option("--rate-limit <number>", "POSTs a minute from one address; 0 is off", wholeNumber(1e9), 0)
  .option(...DATABASE)
  .action(async (dir, options) => (await import("./serve.ts")).serve(dir, options));

command("dev", "open your site with the script injected, rebuilt on save")
  .requiredOption("--site <url-or-folder>", "the site to proxy, or a folder to serve")
  .option("--port <number>", "0 picks a free one", wholeNumber(65_535), DEFAULT_PORT + 2)
  .action(async (dir, options) => (await import("./dev.ts")).dev(dir, options));

command("regress", "check every variation in a browser")
  .option("--update", "record the screenshots as baselines")
  .option("--base-url <url>", "open the pages at this address, such as a staging site", webAddress)
  .option(
    "--agent <code>",
    "only this agent, even if it is stopped; repeatable",
    (code, codes: string[] = []) => [...codes, code],
  )
  .option("--out <folder>", "where to write the reports (default: regress-report in the project)")
  .option("--workers <number>", "how many pages to open at once", wholeNumber(64))
  .action(async (dir, options) => (await import("./regress.ts")).regress(dir, options));

command("report", "print the results")
  .option("--json", "as JSON")
  .option("--qa", "of QA visitors")
  .option(...DATABASE)
  .action(async (dir, options) => (await import("./report.ts")).report(dir, options));
