// Lists what a JSON Schema allows, as lines such as `goals[].on.click` and `status = "paused"`.

/** Nodes and actions are told apart by their `module`. */
const moduleOf = (schema) => schema.properties?.module?.const;

/**
 * Calls `visit(path, schema, values)` for each part of the schema, with the parts of `values` that it describes.
 * A part that contains itself, as a flag's rule does, is listed once, at its top level.
 */
function walk(root, values, visit) {
  const step = (schema, path, here, open) => {
    if (schema.$ref) {
      const target = schema.$ref
        .split("/")
        .slice(1)
        .reduce((part, key) => part[key], root);
      return open.includes(target) || step(target, path, here, [...open, target]);
    }
    const module = moduleOf(schema);
    const at = module ? `${path}(${module})` : path;
    const own = module ? here.filter((value) => value?.module === module) : here;
    const objects = own.filter((value) => value && typeof value === "object" && !Array.isArray(value));
    visit(at, schema, own);
    for (const option of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []))
      step(option, at, own, open);
    for (const [key, part] of Object.entries(schema.properties ?? {})) {
      const found = objects.filter((object) => key in object).map((object) => object[key]);
      step(part, at ? `${at}.${key}` : key, found, open);
    }
    if (typeof schema.additionalProperties === "object")
      step(schema.additionalProperties, `${at}.*`, objects.flatMap(Object.values), open);
    for (const part of [schema.items ?? []].flat())
      step(part, `${at}[]`, own.filter(Array.isArray).flat(), open);
  };
  step(root, "", values, []);
}

export function keysAndWordsOf(schema) {
  const lines = new Set();
  walk(schema, [], (path, part) => {
    lines.add(path);
    for (const word of part.enum ?? ("const" in part ? [part.const] : []))
      lines.add(`${path} = ${JSON.stringify(word)}`);
  });
  return lines;
}

/** The schema's keys that none of the documents has. */
export function unusedKeys(schema, documents) {
  const [all, used] = [new Set(), new Set()];
  walk(schema, documents, (path, _part, values) => {
    all.add(path);
    if (values.length) used.add(path);
  });
  return [...all].filter((path) => !used.has(path));
}
