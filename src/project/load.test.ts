import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  agent,
  diagram,
  script,
  setText,
  tempFolder,
  writeFiles,
  writeProject,
} from "../../test/projects.ts";
import { loadProject } from "./load.ts";
import { formatProblem, ProjectError } from "./problems.ts";

const PASTED = `{
  "code": " a-pasted", // a comment
  "name": "Größe", "status": "Running",
  "choices": [{ "code": "A" }, { "code": "B " },],
  "tags": ["c-wa"], /* another */
  "diagram": { "module": "root", "items": [{ "module": "entry", "items": [{ "module": "wa-start", "items": [{
    "module": "wa-decision", "agent": "a\u2011pasted", "selector": "",
    "actions": { " B": [{ "module": "wa-script", "js": "go()", }] },
  }]}]}]},
}`;

const withAgent = (content, settings = {}) =>
  writeProject({ ...settings, files: { "agents/a.json": content, ...settings.files } });

async function mistakes(dir) {
  const error = await loadProject(dir).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProjectError);
  return error.problems.map(formatProblem);
}

test.each([
  ["as typed", PASTED],
  ["with a byte-order mark and CRLF", `\ufeff${PASTED.replaceAll("\n", "\r\n")}`],
  ["in UTF-16LE", Buffer.from(`\ufeff${PASTED}`, "utf16le")],
  ["in UTF-16BE without a mark", Buffer.from(PASTED, "utf16le").swap16()],
  ["indented with no-break spaces", PASTED.replaceAll("\n  ", "\n\u00a0\u00a0")],
])("a pasted agent loads %s", async (_, content) => {
  const { agents } = await loadProject(withAgent(content));
  expect(agents).toMatchObject([
    {
      code: "a-pasted",
      name: "Größe",
      status: "running",
      choices: [{ code: "A" }, { code: "B" }],
      diagram: { items: [{ items: [{ items: [{ actions: { B: [{ js: "go()" }] } }] }] }] },
    },
  ]);
});

test("a legacy code page is named, not guessed", async () => {
  expect(await mistakes(withAgent(Buffer.from(PASTED, "latin1")))).toEqual([
    expect.stringMatching(/^agents\/a.json:3:14: .*Save it as UTF-8/),
  ]);
});

test("every mistake is reported in one run, at its place", async () => {
  const broken = `{ "code": "a-test", "staus": "running", "tags": ["c-wa"],
"choices": [{ "code": "A" }, { "code": "A" }],
"diagram": { "module": "root", "items": [{ "module": "entry", "items": [{ "module": "wa-start", "items": [{
"module": "wa-decision", "selector": "h1 >",
"conds": [["\${v.loc}", "matches", "[a"]],
"actions": { "Z": [
{ "module": "wa-script", "js": "say(\\"hi\\");\\n1 +* 2", "ctx": , },
{ "module": "wa-script", "file": "bad.ts" },
{ "module": "wa-set-txt" },
{ "module": "wa-hide", "selecter": "p" }
]}}]}]}]}}`;
  const dir = withAgent(broken, {
    agents: [agent([])],
    goals: [{ code: "g", agents: ["a-tset"] }],
    files: { "agents/bad.ts": "\nlet = = 1" },
  });
  expect(await mistakes(dir)).toEqual([
    'agents/a.json:1:11: error: Duplicate agent code "a-test": it is already used at agents/000.json:2.',
    'agents/a.json:1:21: error: Unknown key "staus". Did you mean "status"?',
    'agents/a.json:2:40: error: Duplicate choice code "A": it is already used at agents/a.json:2.',
    'agents/a.json:4:38: error: Invalid selector "h1 >": ">" needs a selector on both sides.',
    "agents/a.json:5:35: error: Invalid regular expression: /[a/: Unterminated character class.",
    'agents/a.json:6:14: error: There is no choice "Z". Known: A.',
    "agents/a.json:7:50: error: Syntax error in the script: Unexpected token.",
    "agents/a.json:7:63: error: Syntax error: Expected a value.",
    'agents/a.json:8:1: error: Variation "Z" has more than one wa-script. Merge them, or add a change set.',
    'agents/a.json:9:13: error: Unknown action "wa-set-txt". Did you mean "wa-set-text"?',
    'agents/a.json:10:24: error: Unknown key "selecter". Did you mean "selector"?',
    'agents/bad.ts:2:7: error: Unexpected "=".',
    'waxwing.json:7:9: error: There is no agent "a-tset". Did you mean "a-test"?',
  ]);
});

const {
  items: [entry],
} = diagram({ actions: {} });

test.each([
  ['Expected a "root" node', agent([], {}, { diagram: entry })],
  ['Expected a "entry" node', agent([], {}, { diagram: { module: "root", items: entry.items } })],
  [
    'A "wa-start" node is missing',
    agent([], {}, { diagram: { module: "root", items: [{ module: "entry" }] } }),
  ],
  ['needs a "diagram"', agent([], {}, { diagram: undefined })],
  ['needs "c-wa"', agent([], {}, { tags: [] })],
  [
    "Every weight is 0",
    agent(
      [],
      {},
      {
        choices: [
          { code: "A", weight: 0 },
          { code: "B", weight: 0 },
        ],
      },
    ),
  ],
  [
    '"weight" must be a number, not "50"',
    agent([], {}, { choices: [{ code: "A", weight: "50" }, { code: "B" }] }),
  ],
  ['There is no choice "C"', agent([], {}, { pausedAt: "C" })],
  ["newer format", agent([], {}, { version: 2 })],
  ['"text" is missing', agent(setText("h1"))],
  ["Syntax error in the script", agent(script("}; alert(1); {"))],
  ["eval() is not allowed", agent(script("eval('1')"))],
  [
    "cannot hold a <script>",
    agent({ module: "wa-insert", selector: "p", html: "<b><script>x</script></b>" }),
  ],
  ["Expected a URL", agent({ module: "wa-redirect", url: "javascript:alert(1)" })],
  ["appears twice", '{ "code": "a", "code": "b", "choices": [{ "code": "A" }] }'],
  ["must be an object, not a list", "[]"],
  ["Expected a value", ""],
  ["straight double quotes", "{ “code”: 1 }"],
  ["limit of 64 levels", "[".repeat(100_000)],
  ["limit of 2 MB", " ".repeat(3_000_000)],
])("one mistake gives one message: %s", async (message, content) => {
  expect(await mistakes(withAgent(content))).toEqual([expect.stringContaining(message)]);
});

test("script files cannot reach outside the project or into .waxwing", async () => {
  const outside = writeFiles(tempFolder(), { "secret.js": "window.secret = 1" });
  const files = {
    ".waxwing/keys.json": "{}",
    "agents/imports.js": `import ${JSON.stringify(join(outside, "secret.js"))}`,
    "agents/keys.js": 'import keys from "../.waxwing/keys.json"; use(keys)',
  };
  for (const file of [
    join(outside, "secret.js"),
    "link.js",
    "imports.js",
    "keys.js",
    "../.waxwing/keys.json",
  ]) {
    const dir = withAgent(agent({ module: "wa-script", file }), { files });
    symlinkSync(join(outside, "secret.js"), join(dir, "agents/link.js"));
    expect(await mistakes(dir)).toEqual([expect.stringMatching(/(inside|outside) the project/)]);
  }
});

test("doubtful things are warnings", async () => {
  const { warnings } = await loadProject(
    withAgent(
      agent([
        script("confirm()", { confirm: true }),
        { module: "wa-set-style", selector: "p", style: { colour: "red", fontSize: 12 } },
      ]),
    ),
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("compared fairly"),
    expect.stringContaining("colour: red"),
  ]);
});

test("a damaged file loads or gives located mistakes, never a crash", async () => {
  const dir = writeProject();
  const edit = fc.tuple(
    fc.nat(PASTED.length),
    fc.nat(12),
    fc.constantFrom("", "null", "[]", "{}", '"', ",", "1", '"__proto__"', "\\", "/*"),
  );
  await fc.assert(
    fc.asyncProperty(edit, async ([at, cut, insert]) => {
      writeFiles(dir, { "agents/a.json": PASTED.slice(0, at) + insert + PASTED.slice(at + cut) });
      const result = await loadProject(dir).catch((error) => error);
      return result.agents
        ? true
        : result.problems.every(
            ({ file, line, column }) => file === "agents/a.json" && line > 0 && column > 0,
          );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a syntax error comes first, and causes no false errors in other files", async () => {
  const conds = [
    ["${v.reached.g-buy}", "exists"],
    ["${v.selected.a-other}", "exists"],
  ];
  const files = {
    "agents/a.json": agent([], {}, { goal: "g-buy", conds }),
    "agents/b.json": '{"code": "a-other',
  };
  const settings = '{"endpoint": "/events", "goals": [{"code": "g-buy"}]}';
  const places = async (more) =>
    (await mistakes(writeProject({ files: { ...files, ...more } }))).map((line) => line.split(":")[0]);
  expect(await places({ "waxwing.json": settings.slice(0, -1) })).toEqual(["agents/b.json", "waxwing.json"]);
  expect(await places({ "waxwing.json": settings, "agents/0.json": { code: "a-0" } })).toEqual([
    "agents/b.json",
    "agents/0.json",
  ]);
});
