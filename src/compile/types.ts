import { valuesIn, valueTypeOf } from "../project/flags.ts";
import { declaredTraits, type Project, type ProjectFlag } from "../project/project.ts";

const HEADER = '// Written by "waxwing types". Run that again instead of editing this file.';

const OPTIONAL = "// @ts-ignore: the types are of use without the package too";

const quote = (text: string) => JSON.stringify(text);

const union = (types: string[]) => [...new Set(types)].sort().join(" | ") || "never";

const sortedBy = <Item>(items: Item[], keyOf: (item: Item) => string) =>
  items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

const isObject = (value: unknown): value is Record<string, unknown> =>
  !!value && typeof value === "object" && !Array.isArray(value);

/** A type that holds all of these values. A key that some objects lack is optional. */
function inferred(values: unknown[]): string {
  const [lists, objects] = [values.filter(Array.isArray), values.filter(isObject)];
  const fields = [...new Set(objects.flatMap(Object.keys))].sort().map((key) => {
    const having = objects.filter((object) => Object.hasOwn(object, key));
    return `${quote(key)}${having.length < objects.length ? "?" : ""}: ${inferred(having.map((object) => object[key]))}`;
  });
  return union([
    ...values.flatMap((value) => (value === null ? "null" : typeof value === "object" ? [] : typeof value)),
    ...(lists.length ? [`Array<${lists.flat().length ? inferred(lists.flat()) : "unknown"}>`] : []),
    ...(objects.length ? [fields.length ? `{ ${fields.join("; ")} }` : "Record<string, unknown>"] : []),
  ]);
}

/** Words of a schema that would put its author's text into the file as code or as a comment. */
const UNSAFE_WORDS = ["tsType", "tsEnumNames", "description", "title", "$id", "$comment"];

async function fromSchema({ key, schema }: ProjectFlag): Promise<[type: string, declaration: string]> {
  const { compile } = await import("json-schema-to-typescript");
  const plain = JSON.parse(JSON.stringify(schema), (word, value) =>
    UNSAFE_WORDS.includes(word) && !isObject(value) ? undefined : value,
  );
  const text = await compile(plain, "Value", {
    bannerComment: "",
    format: false,
    enableConstEnums: false,
    $refOptions: { resolve: { external: false } },
  });
  const name = `Flag_${key.replaceAll("-", "_")}`;
  return [
    `${name}.Value`,
    `declare namespace ${name} {\n${text.trim().replace(/\n+/g, "\n").replace(/^/gm, "  ")}\n}`,
  ];
}

const typeOf = async (flag: ProjectFlag): Promise<[type: string, declaration?: string]> =>
  flag.schema
    ? fromSchema(flag)
    : [valueTypeOf(flag) === "json" ? inferred(valuesIn(flag).map(([value]) => value)) : valueTypeOf(flag)];

/** One TypeScript file for a project. The same definitions always give the same text. */
export async function generateTypes(
  { agents, flags, settings }: Project,
  { keysOnly = false } = {},
): Promise<string> {
  const sortedFlags = sortedBy(flags, ({ key }) => key);
  const types = keysOnly ? [] : await Promise.all(sortedFlags.map(typeOf));
  const members = (lines: string[]) => lines.map((line) => `\n  ${line};`).join("");
  const choices = sortedBy(agents, ({ code }) => code).map(
    (agent) => `${quote(agent.code)}: ${union(agent.choices.map(({ code }) => quote(code)))}`,
  );
  const sections = [
    `${HEADER}\n${OPTIONAL}\nimport type {} from "waxwing";`,
    `export interface Choices {${members(choices)}\n}`,
    ...types.flatMap(([, declaration]) => declaration ?? []),
    `export interface Flags {${members(sortedFlags.map(({ key }, index) => `${quote(key)}: ${types[index]?.[0] ?? "unknown"}`))}\n}`,
    [
      `export type AgentCode = ${union(agents.map(({ code }) => quote(code)))};`,
      `export type GoalCode = ${union(settings.goals.map(({ code }) => quote(code)))};`,
      `export type Trait = ${union(declaredTraits(settings)?.map(quote) ?? [])};`,
      `export type FlagKey = ${union(flags.map(({ key }) => quote(key)))};`,
    ].join("\n"),
    OPTIONAL +
      '\ndeclare module "waxwing" {\n  interface Register {\n    choices: Choices;\n    goal: GoalCode;\n    trait: Trait;\n    flags: Flags;\n  }\n}',
  ];
  return `${sections.join("\n\n")}\n`;
}
