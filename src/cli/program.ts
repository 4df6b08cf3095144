import { Command, Option } from "commander";
import { DEFAULT_PORT } from "../base/defaults.ts";
import { version } from "../base/package-root.ts";
import { database, environment, origins, setting, share, webAddress, wholeNumber } from "./arguments.ts";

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

const checking = (name: string, description: string) =>
  command(name, description)
    .addOption(environment())
    .option("--since <revision>", "the git revision that incremental hooks compare with (default: HEAD)");

checking("check", "report every mistake in a project, and run its tests and hooks")
  .option("--comment <text>", "the comment that validateRevision sees")
  .action(async (dir, options) => (await import("./check.ts")).check(dir, options));

checking("build", "write the script and print the tag to paste")
  .option("--out <folder>", "where to write (default: dist in the project)")
  .option("--sourcemap", "also write source maps")
  .addOption(database())
  .action(async (dir, options) => (await import("./build.ts")).build(dir, options));

command("serve", "serve the script, the collector, the APIs and the dashboard")
  .addOption(
    setting("--port <number>", "0 picks a free one").argParser(wholeNumber(65_535)).default(DEFAULT_PORT),
  )
  .addOption(setting("--host <address>", "the address to listen on").default("127.0.0.1"))
  .addOption(database())
  .addOption(environment())
  .addOption(
    setting("--rate-limit <number>", "POSTs a minute from one client; 0 is off")
      .argParser(wholeNumber(1e9))
      .default(0),
  )
  .addOption(
    setting("--event-limit <number>", "events a minute from one client; 0 is off")
      .argParser(wholeNumber(1e9))
      .default(0),
  )
  .addOption(
    setting("--trust-proxy [number]", "how many proxies in front add to X-Forwarded-For")
      .preset("1")
      .argParser(wholeNumber(10)),
  )
  .addOption(
    setting("--allow-origin <origins>", "the only sites whose pages may send, separated by commas").argParser(
      origins,
    ),
  )
  .addOption(
    setting("--request-timeout <seconds>", "how long a client may take to send (default: 15)").argParser(
      wholeNumber(3600, 1),
    ),
  )
  .addOption(
    setting("--poll <seconds>", "also look for changed files this often, as a network disk needs").argParser(
      wholeNumber(3600),
    ),
  )
  .addOption(
    setting("--log-format <format>", "default: text on a terminal, else json").choices(["json", "text"]),
  )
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

command("types", "write the project's codes and flags as TypeScript types")
  .option("--out <file>", "default: waxwing-types.ts in the project")
  .option("--keys-only", "leave out the types of flags' values")
  .option("--check", "write nothing, and fail if the file is stale")
  .option("--url <url>", "read from a running server, with WAXWING_READ_KEY", webAddress)
  .option("--account <code>", "that server's account", "default")
  .action(async (dir, options) => (await import("./types.ts")).types(dir, options));

program
  .command("hook")
  .description("try a hook, and show what it logs")
  .argument("<file>", "a file in hooks/")
  .argument("[dir]", "the project's folder", ".")
  .requiredOption("--input <file-or-json>", "a flag or an agent")
  .option("--comment <text>", "the comment that validateRevision sees")
  .action(async (file, dir, options) => (await import("./hook.ts")).tryHook(file, dir, options));

const narrowable = (name: string, description: string) =>
  command(name, description)
    .option("--agent <code>", "only this agent")
    .option("--from <day>", "YYYY-MM-DD or today, in the project's time zone")
    .option("--thru <day>", "the last day to include; a verdict is as it stood at its end")
    .option("--dataset <name>", "production (default), qa, or a first-party source")
    .addOption(new Option("--qa", "the same as --dataset qa").conflicts("dataset"))
    .addOption(database());

narrowable("report", "print the results")
  .option("--json", "as JSON")
  .option("--traits <list>", "only visitors with all of these, such as status:vip")
  .option("--segment <code>", "only visitors of this segment")
  .option("--device <kind>", "only visitors on a desktop, phone or tablet")
  .option("--source <kind>", "only visits from direct, search, social, campaign or referral")
  .option("--visitor <kind>", "only new or returning visitors")
  .option("--by <list>", "also split by device, source or visitor")
  .option("--policy <code>", "only random (r), fixed (f) or adaptive (a) selections")
  .option("--goal <code>", "judge by this goal")
  .action(async (dir, options) => (await import("./report.ts")).report(dir, options));

program
  .command("plan")
  .description("work out how many visitors a test needs")
  .requiredOption("--baseline <rate>", "the control's rate, such as 5%, or its value per visitor", share)
  .requiredOption("--lift <share>", "the change to detect, such as 10%", share)
  .option("--deviation <number>", "for a value, its standard deviation per visitor", share)
  .option("--choices <number>", "variations, with the control (default: 2)", wholeNumber(100, 2))
  .option("--power <share>", "the chance to detect it (default: 80%)", share)
  .option("--daily <number>", "visitors a day", wholeNumber(1e12, 1))
  .option("--holdback <share>", "for an adaptive agent, the share that stays random", share)
  .option("--json", "as JSON")
  .action(async (options) => (await import("./plan.ts")).plan(options));

program
  .command("import")
  .description("import first-party counts from a CSV file")
  .argument("<dir>", "the project's folder")
  .argument("<file>", "the CSV file")
  .option("--source <code>", "the data set to import into (default: first-party)")
  .addOption(new Option("--date-order <order>", "how to read 03/04/2026").choices(["dmy", "mdy", "ymd"]))
  .addOption(new Option("--decimal <mark>", "how to read 1,234").choices(["point", "comma"]))
  .option("--skip-unknown", "leave out agents, variations and goals that the project lacks")
  .addOption(database())
  .action(async (dir, file, options) => (await import("./import.ts")).importFile(dir, file, options));

command("fetch", "import from the project's sources now")
  .option("--source <code>", "only this one")
  .option("--history", "list the earlier imports instead")
  .addOption(database())
  .action(async (dir, options) => (await import("./import.ts")).fetchSources(dir, options));

narrowable("export", "write the aggregates, the events or the results")
  .option("--events", "each event, not the daily aggregates")
  .addOption(
    new Option("--results", "rates, lifts and verdicts, for people to read").conflicts([
      "events",
      "segments",
    ]),
  )
  .option("--segments", "with columns for device, source, and new or returning")
  .addOption(new Option("--format <format>").choices(["csv", "jsonl"]).default("csv"))
  .option("--out <file>", "default: standard output")
  .action(async (dir, options) => (await import("./export.ts")).exportTo(dir, options));

program
  .command("sign")
  .description("sign the URL of an export, for five minutes")
  .argument("<url>", "the export's URL", webAddress)
  .argument("[dir]", "the project's folder, unless WAXWING_ADMIN_KEY is set", ".")
  .action(async (url, dir) => (await import("./sign.ts")).sign(url, dir));

command("suspects", "list a test's busiest minutes and largest values, to find bad data")
  .requiredOption("--agent <code>", "the test")
  .addOption(database())
  .action(async (dir, options) => (await import("./exclude.ts")).suspects(dir, options));

const RULE_OPTIONS = ["visitor", "from", "thru", "arrived", "agent", "goal", "reason"];

command("exclude", "take a visitor or a time range out of the counts; it can be undone")
  .option("--visitor <id>", "their waxwing_id cookie, or session")
  .option("--from <time>", 'such as "2026-03-18 14:05", in the project\'s time zone')
  .option("--thru <time>", "the last day, minute or second to exclude")
  .option("--arrived", "go by when events reached the server, not by the time that they claim")
  .option("--agent <code>", "only for this test")
  .option("--goal <code>", "only this goal")
  .option("--reason <text>", "kept with the exclusion")
  .addOption(new Option("--list", "list the exclusions instead").conflicts([...RULE_OPTIONS, "undo"]))
  .addOption(new Option("--undo <id>", "remove one, and count its events again").conflicts(RULE_OPTIONS))
  .addOption(database())
  .action(async (dir, options) => (await import("./exclude.ts")).exclude(dir, options));

command("recount", "count the stored events again, under the present goals and exclusions")
  .addOption(database())
  .action(async (dir, options) => (await import("./recount.ts")).recount(dir, options));

command("erase", "delete one visitor's events")
  .requiredOption("--visitor <id>", "their waxwing_id cookie, or session")
  .addOption(database())
  .action(async (dir, options) => (await import("./erase.ts")).erase(dir, options));

command("backup", "save the database to a SQLite file, also while it is in use")
  .requiredOption("--out <file>", "a file that does not exist yet")
  .addOption(database())
  .action(async (dir, options) => (await import("./database.ts")).backup(dir, options));

program
  .command("restore")
  .description("put a backup in the place of the database, and keep what was there")
  .argument("<backup>", "a file that backup wrote")
  .argument("[dir]", "the project's folder", ".")
  .addOption(database())
  .action(async (backup, dir, options) => (await import("./restore.ts")).restore(backup, dir, options));

program
  .command("copy")
  .description("copy a database or a backup into an empty one")
  .argument("<from>", "a SQLite file or a postgres:// URL")
  .argument("<to>", "the same")
  .action(async (from, to) => (await import("./database.ts")).copy(from, to));
