import { expect, test } from "vitest";
import { agent, script, setText, writeProject } from "../../test/projects.ts";
import { compile } from "./compile.ts";

test.each([
  ["startsWith", { agents: [agent([], { conds: [["${v.loc.path}", "starts", "/a"]] })] }],
  ["IntersectionObserver", { agents: [agent([])], goals: [{ code: "g", on: { visible: "p" } }] }],
  ["attachShadow", { agents: [agent(script("", { selector: "a >>> b" }))] }],
  ["__reactFiber", { agents: [agent(setText("p", "x"))] }],
  ["characterDataOldValue", { agents: [agent(script("", { selector: "p" }))], hydration: "react" }],
  ["metaKey", { agents: [agent({ module: "wa-set-attr", selector: "a", name: "href", value: "/" })] }],
  ["adoptedStyleSheets", { agents: [agent({ module: "wa-css", css: "" })] }],
  ["takeRecords", { agents: [agent(script("", { selector: "p", watch: true }))] }],
  ["waxwing_selection", { agents: [agent([])], dataLayer: "dataLayer" }],
])("only a project that needs %s carries it", async (marker, project) => {
  const plain = await compile(writeProject({ agents: [agent(script("go()", { selector: "p" }))] }), {
    quick: false,
  });
  expect(plain.script).not.toContain(marker);
  expect((await compile(writeProject(project))).script).toContain(marker);
});

test("a source map leads to the user's TypeScript and to the runtime", async () => {
  const source = "const word: string = 'hello'; console.log(word);";
  const dir = writeProject({
    agents: [agent({ module: "wa-script", file: "hello.ts" })],
    files: { "agents/hello.ts": source },
  });
  const { script: code, files } = await compile(dir, { sourcemap: true });
  const map = JSON.parse(files["waxwing.js.map"]);
  expect(code).toMatch(/sourceMappingURL=waxwing.js.map\n$/);
  expect(map.sourcesContent).toContain(source);
  expect(map.sourcesContent[map.sources.indexOf("snippet/start.ts")]).toContain("WITH.qa");
  expect(files["waxwing.js.map"]).not.toContain(dir);
});

test("only a project with a public flag carries the flag methods", async () => {
  const scriptWith = async (serverOnly) =>
    (
      await compile(writeProject({ files: { "flags/f.json": { key: "f", defaultValue: 1, serverOnly } } }), {
        quick: true,
      })
    ).script;
  expect(await scriptWith(false)).toContain("evalFeature");
  expect(await scriptWith(true)).toBe((await compile(writeProject(), { quick: true })).script);
});

test("the script names the QA build by its content", async () => {
  const named = async (text) =>
    /waxwing-qa\.js\?(\w{6})/.exec(
      (await compile(writeProject({ agents: [agent(setText("h1", text), {}, { status: "stopped" })] })))
        .script,
    )[1];
  expect(await named("One")).not.toBe(await named("Two"));
});

test("the script is ASCII and the same wherever it is built", async () => {
  const project = { agents: [agent(setText("p", "Größe ✓"), { conds: [["${v.loc}", "matches", "商品"]] })] };
  const [first, second] = [await compile(writeProject(project)), await compile(writeProject(project))];
  expect(first.script).toMatch(/^[\n -~]*$/);
  expect(first.files).toEqual(second.files);
});
