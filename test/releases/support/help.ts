// Reads a command line's surface from its `--help`.

/** The entries under a heading, each on one line. */
function section(help, heading) {
  const [, text = ""] = new RegExp(`^${heading}:\\n((?:  .*\\n?)+)`, "m").exec(help) ?? [];
  return text
    .replace(/\n {3,}/g, " ")
    .trim()
    .split(/\n\s*/)
    .filter(Boolean);
}

const needOf = (word = "") => ({ "<": "required", "[": "optional" })[word[0]] ?? "none";

function flagsIn(help) {
  const flags = {};
  for (const entry of section(help, "Options")) {
    const [usage] = entry.split(/ {2,}/);
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1].match(/[\w-]+/g);
    const flag = {
      value: needOf(/[<[].*/.exec(usage)?.[0]),
      variable: /env: (\w+)/.exec(entry)?.[1],
      choices: choices && Object.fromEntries(choices.map((choice) => [choice, true])),
    };
    for (const name of usage.match(/(?<=^|, )--?[\w-]+/g)) flags[name] = flag;
  }
  return flags;
}

/** The flags and arguments of each command, and under "" those of the program itself. */
export async function commandLineOf(installation) {
  const helpOf = async (...command) => (await installation.waxwing([...command, "--help"])).stdout;
  const overview = await helpOf();
  const commands = { "": { flags: flagsIn(overview), arguments: [] } };
  // Commands may be grouped under headings of their own.
  for (const [, name] of overview.matchAll(/^ {2}(?!help\b)([a-z][\w-]*)/gm)) {
    const help = await helpOf(name);
    const words = help.split("\n")[0].match(/[<[](?!options\])[^>\]]+/g) ?? [];
    commands[name] = { flags: flagsIn(help), arguments: words.map(needOf) };
  }
  return commands;
}
