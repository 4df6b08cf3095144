import { expect, test } from "vitest";
import { agent, writeProject } from "../../test/projects.ts";
import { compile } from "../compile/compile.ts";
import { idsIn } from "./files/audiences.ts";
import { loadProject } from "./load.ts";

const withConds = (conds, settings = {}) => writeProject({ agents: [agent([], {}, { conds })], ...settings });

test.each([
  ["backtrack catastrophically", { a: { $regex: "^(\\w+\\s?)*$" } }],
  ["backtrack catastrophically", ["@a", "matches", "(a|aa)+$"]],
  ['Did you mean "$regex"', { a: { $regx: "x" } }],
  ['Did you mean "browser"', ["and", { type: "browsr", value: "gc" }]],
  ['This value is never "Chrom". Did you mean "chrome"', ["v.browser", "is", "Chrom"]],
  ['There is no audience "bta"', { $audience: "bta" }, { audiences: [{ code: "beta", ids: [] }] }],
  ["in a circle", [], { audiences: [{ code: "a", conds: { $audience: "a" } }] }],
  ["only be compared for equality", { email: { $regex: "x" } }, { secureAttributes: ["email"] }],
  ["one expression", { type: "code", value: "if (" }],
  [
    "limit of 1 MB",
    [],
    { audiences: [{ code: "a", file: "a.csv" }], files: { "a.csv": "1\n".repeat(600_000) } },
  ],
  ["outside the project", [], { audiences: [{ code: "a", file: "../a.csv" }] }],
  ["call each other in a circle", [], { flowlets: [{ code: "a", commands: [{ t: "a" }] }] }],
  ["overlaps", [], { agents: ["a", "b"].map((code) => agent([], {}, { code, namespace: ["n", 0.4, 0.6] })) }],
])("check says: %s", async (message, conds, settings) => {
  await expect(loadProject(withConds(conds, settings))).rejects.toThrow(message);
});

test("ordinary patterns pass, and a location that nothing supplies is a warning", async () => {
  const conds = [
    ["v.loc", "matches", "^https://([a-z0-9-]+\\.)*example\\.com/.*"],
    { type: "location", value: "US" },
  ];
  expect((await loadProject(withConds(conds))).warnings).toMatchObject([
    { message: expect.stringContaining("cannot know the visitor's country") },
  ]);
  expect((await loadProject(withConds(conds, { geo: { inputs: true } }))).warnings).toEqual([]);
});

test("a condition on the choice of an agent that does not exist is a mistake", async () => {
  await expect(loadProject(withConds([["v.selected.a-tset", "is", "B"]]))).rejects.toThrow(
    /no agent "a-tset".*a-test/,
  );
  expect((await loadProject(withConds([["v.selected.a-test", "is", "B"]]))).warnings).toEqual([]);
});

test("no file of a build holds a secure value or an email address", async () => {
  const conds = [
    "or",
    { phone: { $in: ["555-0100"] } },
    ["@mail", "is", "one@example.com"],
    { $audience: "listed" },
    { $audience: "secret" },
  ];
  const audiences = [
    { code: "listed", file: "list.csv", attribute: "mail" },
    { code: "secret", ids: ["customer-77"], secure: true },
  ];
  const dir = withConds(conds, {
    secureAttributes: ["phone"],
    audiences,
    files: { "list.csv": "mail\ntwo@example.com\n" },
  });
  expect(JSON.stringify((await compile(dir, { sourcemap: true, quick: true })).files)).not.toMatch(
    /555-0100|@example|customer-77/,
  );
});

test.each([
  "a\nb\n",
  "a, b",
  "ID\r\n a \r\n\r\nb",
  'sep=;\nExport of May;\n;\nName;Id\n"Smith, J";a\nLee;b',
  "name\tid\nx\ta\ny\tb",
])("the id list %j reads as a and b", (text) => expect(idsIn(text, "id")).toEqual(["a", "b"]));

test("an unclear or damaged id list is named", () => {
  expect(() => idsIn("name,key\nx,a", "id")).toThrow("several columns (name, key)");
  expect(() => idsIn("1.23E+15\n2", "id")).toThrow("rounded");
  expect(idsIn("", "id")).toEqual([]);
});
