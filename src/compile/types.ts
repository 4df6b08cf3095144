import { valuesIn, valueTypeOf } from "../project/flags.ts";
import { declaredTraits, type Project, type ProjectFlag } from "../project/project.ts";

const HEADER = '// Written by "waxwing types". Run that again instead of editing this file.';

const MAY_BE_MISSING = "// @ts-ignore: the types are of use without the package too";

const quote = (text: string) => JSON.stringify(text);

const union = (types: string[]) => [...new Set(types)].sort().join(" | ") || "never";

const sortedBy = <Item>(items: Item[], keyOf: (item: Item) => string) =>
  items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

const isObject = (value: unknown): value is Record<string, unknown> =>
  !!value && typeof value === "object" && !Array.isArray(value);

function inferListType(lists: unknown[][]): string {
  const items = lists.flat();
  return `Array<${items.length ? inferType(items) : "unknown"}>`;
}

/** A key that some of the objects lack is optional. */
function inferObjectType(objects: Record<string, unknown>[]): string {
  const keys = [...new Set(objects.flatMap(Object.keys))].sort();
  if (!keys.length) return "Record<string, unknown>";
  const fields = keys.map((key) => {
    const values = objects.filter((object) => Object.hasOwn(object, key)).map((object) => object[key]);
    const isOptional = values.length < objects.length;
    return `${quote(key)}${isOptional ? "?" : ""}: ${inferType(values)}`;
  });
  return `{ ${fields.join("; ")} }`;
}

/** A type that holds all of these values. */
function inferType(values: unknown[]): string {
  const types: string[] = values.filter((value) => typeof value !== "object").map((value) => typeof value);
  if (values.includes(null)) types.push("null");
  const lists = values.filter(Array.isArray);
  if (lists.length) types.push(inferListType(lists));
  const objects = values.filter(isObject);
  if (objects.length) types.push(inferObjectType(objects));
  return union(types);
}

interface FlagType {
  key: string;
  type: string;
  /** What `type` refers to, if it has a name. */
  declaration?: string;
}

/** Words of a schema that would put its author's text into the file as code or as a comment. */
const UNSAFE_WORDS = ["tsType", "tsEnumNames", "description", "title", "$id", "$comment"];

async function fromSchema({ key, schema }: ProjectFlag): Promise<FlagType> {
  // The library behind this is large, and most projects have no flag with a schema.
  const { declarationsOf } = await import("./schema-declarations.ts");
  const plain = JSON.parse(JSON.stringify(schema), (word, value) =>
    UNSAFE_WORDS.includes(word) && !isObject(value) ? undefined : value,
  );
  const text = await declarationsOf(plain, "Value");
  const name = `Flag_${key.replaceAll("-", "_")}`;
  const body = text.trim().replace(/\n+/g, "\n").replace(/^/gm, "  ");
  return { key, type: `${name}.Value`, declaration: `declare namespace ${name} {\n${body}\n}` };
}

async function typeOf(flag: ProjectFlag): Promise<FlagType> {
  if (flag.schema) return fromSchema(flag);
  const valueType = valueTypeOf(flag);
  if (valueType !== "json") return { key: flag.key, type: valueType };
  return { key: flag.key, type: inferType(valuesIn(flag).map(([value]) => value)) };
}

function interfaceOf(name: string, members: { key: string; type: string }[]) {
  const lines = members.map(({ key, type }) => `  ${quote(key)}: ${type};`);
  return [`export interface ${name} {`, ...lines, "}"].join("\n");
}

const codesOf = (items: { code: string }[]) => union(items.map(({ code }) => quote(code)));

/** This narrows "waxwing/client" too, as both entries export the same `Register`. */
const REGISTRATION = `declare module "waxwing" {
  interface Register {
    choices: Choices;
    goal: GoalCode;
    trait: Trait;
    flags: Flags;
  }
}`;

/** One TypeScript file for a project. The same definitions always give the same text. */
export async function generateTypes(
  { agents, flags, settings }: Project,
  { keysOnly = false } = {},
): Promise<string> {
  const sortedFlags = sortedBy(flags, ({ key }) => key);
  const flagTypes: FlagType[] = keysOnly
    ? sortedFlags.map(({ key }) => ({ key, type: "unknown" }))
    : await Promise.all(sortedFlags.map(typeOf));
  const choiceTypes = sortedBy(agents, ({ code }) => code).map(({ code, choices }) => ({
    key: code,
    type: codesOf(choices),
  }));
  const sections = [
    `${HEADER}\n${MAY_BE_MISSING}\nimport type {} from "waxwing";`,
    interfaceOf("Choices", choiceTypes),
    ...flagTypes.flatMap(({ declaration }) => declaration ?? []),
    interfaceOf("Flags", flagTypes),
    [
      `export type AgentCode = ${codesOf(agents)};`,
      `export type GoalCode = ${codesOf(settings.goals)};`,
      `export type Trait = ${union(declaredTraits(settings)?.map(quote) ?? [])};`,
      `export type FlagKey = ${union(flags.map(({ key }) => quote(key)))};`,
    ].join("\n"),
    `${MAY_BE_MISSING}\n${REGISTRATION}`,
  ];
  return `${sections.join("\n\n")}\n`;
}
